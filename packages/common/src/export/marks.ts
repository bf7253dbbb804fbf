/** How the SDK's private fields begin. */
const INTERNAL = /^_[a-z]/;

/**
 * Gives a copy of a span or log record the properties that the application has put on the original.
 * Its exporter may go by such a mark to hold the item back.
 */
export function withMarksOf<T extends object>(original: object, copy: T): T {
  for (const key of Reflect.ownKeys(original))
    if (!(key in copy) && !INTERNAL.test(key.toString()))
      Reflect.set(copy, key, Reflect.get(original, key));
  return copy;
}
