/** For the answer of a user's callback that a record cannot wait for. Nobody else would handle its rejection. */
export function refusePromise<T>(answer: T, what: string): T {
  if (!(answer instanceof Promise)) return answer;
  answer.catch(() => {});
  throw new TypeError(`${what} must be synchronous.`);
}
