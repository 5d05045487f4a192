// The browser's half of wire.py.

// The first byte says whether the rest is compressed.
async function unpack(bytes, length) {
  if (!bytes[0]) return bytes.slice(1).buffer;
  const { readable, writable } = new DecompressionStream("deflate");
  const [writer, reader, whole] = [writable.getWriter(), readable.getReader(), new Uint8Array(length)];
  writer.write(bytes.subarray(1));
  for (let filled = 0; filled < length; ) {
    const { value } = await reader.read();
    whole.set(value, filled);
    filled += value.length;
  }
  return whole.buffer;
}

export async function decode(text, bulk) {
  const message = JSON.parse(text);
  const pending = [];
  const search = (holder) => {
    for (const [key, value] of Object.entries(holder)) {
      if (value?.$packed) {
        const [begin, end, length] = value.$packed;
        pending.push(unpack(new Uint8Array(bulk, begin, end - begin), length).then((buffer) => (holder[key] = buffer)));
      } else if (value?.constructor === Object) {
        search(value);
      }
    }
  };
  search(message);
  await Promise.all(pending);
  return message;
}
