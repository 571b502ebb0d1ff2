export interface Deferred<T> {
  promise: Promise<T>;
  resolve: (value: T) => void;
}

/** Stands in for `Promise.withResolvers`, which Node 20 lacks. */
export function deferred<T = void>(): Deferred<T> {
  let settle: (value: T) => void;
  const promise = new Promise<T>((resolve) => (settle = resolve));
  return { promise, resolve: (value) => settle(value) };
}
