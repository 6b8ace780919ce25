import { state } from "../../runtime/state.js";

/**
 * Runs the sink's own work. Woven code that it reaches logs nothing, or the sink would feed itself.
 * It also leaves the scope of the request that happened to start it, which a new connection would keep for good.
 */
export function quietly<T>(work: () => T): T {
  const wasBusy = state.busy;
  state.busy = true;
  try {
    return state.storage ? state.storage.run({}, work) : work();
  } finally {
    state.busy = wasBusy;
  }
}
