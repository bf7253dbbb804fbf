// This is as much of the protobuf wire format as it takes to read answers and to add fields to a
// request. The libraries with a CommonJS build and 64-bit integers each add 2 to 4% to the SDK's start.

const [VARINT, FIXED64, DELIMITED, FIXED32] = [0, 1, 2, 5];
const FIXED_BYTES = { [FIXED64]: 8, [FIXED32]: 4 } as Partial<Record<number, number>>;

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

/** Throws if the bytes end within a field. */
export function readFields(bytes: Uint8Array): Field[] {
  let position = 0;
  const readVarint = (): number => {
    const byte = bytes[position++] ?? 0;
    return byte < 128 ? byte : byte - 128 + 128 * readVarint();
  };

  const found: Field[] = [];
  while (position < bytes.length) {
    const tag = readVarint();
    const wireType = tag & 7;
    const length = wireType === DELIMITED ? readVarint() : (FIXED_BYTES[wireType] ?? 0);
    const start = position;
    if (wireType === VARINT) readVarint();
    position += length;
    if (position > bytes.length) throw new Error('not protobuf');
    found.push({ number: tag >>> 3, wireType, value: bytes.subarray(start, position) });
  }
  return found;
}

/**
 * The values of one field of a message that has only varints and delimited fields, as all of OTLP's
 * answers have. It throws if the bytes are anything else.
 */
export function fields(bytes: unknown, wanted: number): (number | Uint8Array)[] {
  const all = Buffer.isBuffer(bytes) ? readFields(bytes) : [];
  return all.flatMap(({ number, wireType, value }): (number | Uint8Array)[] => {
    if (wireType !== VARINT && wireType !== DELIMITED) throw new Error('not protobuf');
    if (number !== wanted) return [];
    return [
      wireType === VARINT ? value.reduceRight((n, byte) => 128 * n + (byte & 127), 0) : value,
    ];
  });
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
