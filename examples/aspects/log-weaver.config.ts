import { defineConfig } from "log-weaver/config";

export default defineConfig({
  aspects: [
    "RequireRole",
    {
      name: "Retry",
      validate: ({ async }) => async || "It waits between attempts, so make the function async.",
    },
    {
      name: "Transactional",
      validate: ({ async }) =>
        !async || "The transaction would end at the first await, so keep the function synchronous.",
    },
  ],
});
