const tasks = new Set<() => void>();

let exiting = false;

function runTasks(): void {
  exiting = true;
  for (const task of tasks) task();
}

/** Runs `task` as the process exits. All tasks share one listener, as Node warns of more than ten. Returns a way to stop. */
export function onExit(task: () => void): () => void {
  if (!tasks.size) process.on("exit", runTasks);
  tasks.add(task);
  return () => {
    tasks.delete(task);
    if (!tasks.size) process.off("exit", runTasks);
  };
}

/** Whether the tasks have run, so that what a later `exit` listener does gets no other chance to be written. */
export function isExiting(): boolean {
  return exiting;
}
