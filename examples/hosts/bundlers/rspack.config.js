import weaver from "log-weaver/rspack";

export default {
  mode: "production",
  entry: "./src/main.ts",
  output: { path: `${import.meta.dirname}/dist/rspack` },
  devtool: "source-map",
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: {
    rules: [{ test: /\.ts$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }],
  },
  plugins: [weaver()],
};
