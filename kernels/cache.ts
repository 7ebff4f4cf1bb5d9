/** Remembers what was made from an object for as long as that object lives. */
export function cached<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new WeakMap<Key, Value>();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key) as Value;
  };
}

/** Remembers the values of the last `most` keys that were asked for. */
export function recent<Value>(most: number): (key: string | number, make: () => Value) => Value {
  const made = new Map<string | number, Value>();
  return (key, make) => {
    const value = made.has(key) ? (made.get(key) as Value) : make();
    made.delete(key);
    made.set(key, value);
    if (made.size > most) made.delete(made.keys().next().value ?? "");
    return value;
  };
}

/** A `recent` of its own for each object. */
export const recentFor = <Owner extends object, Value>(
  most: number,
): ((owner: Owner) => ReturnType<typeof recent<Value>>) => cached(() => recent<Value>(most));
