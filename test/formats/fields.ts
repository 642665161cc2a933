/** Each field of a JSON value, as its path and its type. Objects of different `kind` count apart. */
export function fieldsOf(value, path = '') {
  if (Array.isArray(value)) {
    return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  }
  if (value === null) return [`${path}: null`];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const owner = value.kind ? `${path}(${value.kind})` : path;
  const inner = Object.entries(value).flatMap(([key, field]) => fieldsOf(field, `${owner}.${key}`));
  return [`${path}: object`, ...inner];
}
