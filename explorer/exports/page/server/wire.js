// The stand-in's half of link/wire.py, and the opening of what the file carries compressed.

import { decode } from "../../../link/wire.js";

export function encode(message) {
  const buffers = [];
  let length = 0;
  const text = JSON.stringify(message, (_, value) => {
    if (!(value instanceof ArrayBuffer)) return value;
    // The first byte of each stays 0, for plain.
    buffers.push([new Uint8Array(value), length + 1]);
    return { $packed: [length, (length += 1 + value.byteLength)] };
  });
  const bulk = new Uint8Array(length);
  for (const [bytes, begin] of buffers) bulk.set(bytes, begin);
  return { text, bulk: bulk.buffer };
}

function inflate(base64) {
  const letters = atob(base64), bytes = new Uint8Array(letters.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = letters.charCodeAt(place);
  return new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate")));
}

/** The pieces of a part that packing.py made. Most parts follow the page's script, and so may be yet to arrive. */
async function carried(name) {
  const find = () => document.querySelector(`script[data-carries="${name}"]`);
  if (!find()?.nextSibling) await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  return find().textContent.split(" ").map(inflate);
}

export async function carriedMessage(name) {
  const [text, bulk] = await carried(name);
  return decode(await text.text(), await bulk.arrayBuffer());
}

export const carriedBytes = async (name) => (await carried(name))[0].arrayBuffer();
