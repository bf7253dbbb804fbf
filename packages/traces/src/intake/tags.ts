/** Its constructor returns another object, so a subclass adds its private fields to that one. */
class Host {
  constructor(target: object) {
    return target;
  }
}

export interface Tags<Value> {
  get(target: object): Value | undefined;
  set(target: object, value: Value): void;
}

/**
 * A `WeakMap` made of a private field on each key, which nothing else can see. It is set for every
 * span, where a real one would cost several times as much, most of it in garbage collections.
 */
export function createTags<Value>(): Tags<Value> {
  return class Tagged extends Host {
    #value: Value;

    constructor(target: object, value: Value) {
      super(target);
      this.#value = value;
    }

    static get(target: object): Value | undefined {
      return #value in target ? target.#value : undefined;
    }

    static set(target: object, value: Value): void {
      // Asking first would cost more than all the rest: V8 has no fast way to find a field missing.
      try {
        new Tagged(target, value);
      } catch {
        (target as Tagged).#value = value;
      }
    }
  };
}
