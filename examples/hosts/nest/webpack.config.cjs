module.exports = (config) => {
  config.module.rules.push({ test: /\.ts$/, enforce: "pre", loader: "log-weaver/loader" });
  return config;
};
