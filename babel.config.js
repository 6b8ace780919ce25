// Compiles the example that `npm start` runs. A project of your own needs no more than this.
export default {
  presets: ["@babel/preset-typescript"],
  plugins: ["log-weaver/babel"],
};
