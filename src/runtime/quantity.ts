const QUANTITY = /^(\+?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)(?:(m)|([kMGTPE])|([KMGTPE])i)?$/;

/** The value of a Kubernetes quantity such as `512Mi`, `1.5G` or `100m`, or NaN. */
export function parseQuantity(quantity: string | number): number {
  const [, digits, milli, decimal, binary] = QUANTITY.exec(String(quantity)) ?? [];
  const value = Number(digits);
  if (milli) return value / 1000;
  if (decimal) return value * 1000 ** ("kMGTPE".indexOf(decimal) + 1);
  if (binary) return value * 1024 ** ("KMGTPE".indexOf(binary) + 1);
  return value;
}
