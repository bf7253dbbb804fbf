// As much of the protobuf wire format as it takes to move whole fields between messages.

const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5];

export interface Field {
  readonly number: number;
  readonly wireType: number;
  /** Without its tag and length. */
  readonly value: Uint8Array;
}

export function delimited(number: number, value: Uint8Array): Field {
  return { number, wireType: DELIMITED, value };
}

export function readFields(message: Uint8Array): Field[] {
  let position = 0;
  const readVarint = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = message[position++] ?? 0;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };

  const fields: Field[] = [];
  while (position < message.length) {
    const tag = readVarint();
    const wireType = tag & 7;
    const length =
      wireType === DELIMITED
        ? readVarint()
        : wireType === FIXED64
          ? 8
          : wireType === FIXED32
            ? 4
            : 0;
    const start = position;
    if (wireType === VARINT) readVarint();
    position += length;
    fields.push({ number: tag >>> 3, wireType, value: message.subarray(start, position) });
  }
  return fields;
}

export function writeFields(fields: readonly Field[]): Uint8Array {
  return Buffer.concat(
    fields.flatMap(({ number, wireType, value }) => {
      const head = varint(number * 8 + wireType);
      if (wireType === DELIMITED) head.push(...varint(value.length));
      return [Buffer.from(head), value];
    }),
  );
}

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)];
}
