const weaver = require("log-weaver/webpack");

module.exports = {
  mode: "production",
  entry: "./src/main.ts",
  output: { path: `${__dirname}/dist/webpack` },
  devtool: "source-map",
  resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
  module: { rules: [{ test: /\.ts$/, loader: "ts-loader" }] },
  plugins: [weaver()],
};
