import weaver from "log-weaver/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [weaver()],
  build: { outDir: "dist/vite", sourcemap: true },
});
