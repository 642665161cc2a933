// Numbers as the page shows them.

/** In the unit that suits `scale`, so that the marks of one axis agree. */
export function duration(seconds: number, scale = seconds): string {
  const [factor, unit] = scale >= 1 ? [1, 's'] : scale >= 1e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
  return `${(seconds * factor).toLocaleString('en', { maximumFractionDigits: 3 })} ${unit}`;
}
