/**
 * The values of one field of a protobuf message that has only varints and delimited fields, as all of
 * OTLP's answers have. It throws if the bytes are anything else.
 */
export function fields(message: unknown, wanted: number): (number | Buffer)[] {
  if (!Buffer.isBuffer(message)) return [];
  const values: (number | Buffer)[] = [];
  let position = 0;
  const varint = (): number => {
    const byte = message.readUInt8(position++);
    return byte < 128 ? byte : byte - 128 + 128 * varint();
  };
  while (position < message.length) {
    const [tag, number] = [varint(), varint()];
    const value = tag % 8 === 2 ? message.subarray(position, (position += number)) : number;
    if (![0, 2].includes(tag % 8) || position > message.length) throw new Error('not protobuf');
    if (tag >> 3 === wanted) values.push(value);
  }
  return values;
}
