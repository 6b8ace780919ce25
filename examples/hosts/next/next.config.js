export default {
  turbopack: {
    rules: {
      "*.{js,jsx,ts,tsx}": { condition: { not: "foreign" }, loaders: ["log-weaver/loader"] },
    },
    // Only because this example links the package from the checkout.
    root: `${import.meta.dirname}/../../..`,
  },
};
