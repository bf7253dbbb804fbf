// This is as much of the protobuf wire format as it takes to add fields to a message. The libraries
// that have a CommonJS build and 64-bit integers each add 2 to 4% to the SDK's start-up time.

const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5];

export interface Field {
  readonly number: number;
  readonly wireType: number;
  /** The tag and the length are not part of it. */
  readonly value: Uint8Array;
}

export function delimited(number: number, value: Uint8Array): Field {
  return { number, wireType: DELIMITED, value };
}

export function message(number: number, fields: readonly Field[]): Field {
  return delimited(number, writeFields(fields));
}

export function double(number: number, value: number): Field {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleLE(value);
  return { number, wireType: FIXED64, value: bytes };
}

export function fixed64(number: number, value: bigint): Field {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, value));
  return { number, wireType: FIXED64, value: bytes };
}

export function int64(number: number, value: bigint): Field {
  return { number, wireType: VARINT, value: Buffer.from(varint(BigInt.asUintN(64, value))) };
}

export function readFields(bytes: Uint8Array): Field[] {
  let position = 0;
  const readVarint = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = bytes[position++] ?? 0;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  };

  const fields: Field[] = [];
  while (position < bytes.length) {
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
    fields.push({ number: tag >>> 3, wireType, value: bytes.subarray(start, position) });
  }
  return fields;
}

export function writeFields(fields: readonly Field[]): Uint8Array {
  return Buffer.concat(
    fields.flatMap(({ number, wireType, value }) => {
      const head = varint(BigInt(number * 8 + wireType));
      if (wireType === DELIMITED) head.push(...varint(BigInt(value.length)));
      return [Buffer.from(head), value];
    }),
  );
}

function varint(value: bigint): number[] {
  return value < 128n ? [Number(value)] : [Number(value & 127n) | 128, ...varint(value >> 7n)];
}
