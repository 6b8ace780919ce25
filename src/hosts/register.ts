/* node --import log-weaver/register app.ts */
import { install } from "./node/install.js";

install({ root: process.cwd() });
