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

export async function unseal(compressed) {
  const [text, bulk] = compressed.split(" ").map(inflate);
  return decode(await text.text(), await bulk.arrayBuffer());
}

/** The file's large parts follow its script, and so may be yet to arrive. */
async function carried(name) {
  if (document.readyState === "loading") await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  return document.querySelector(`script[data-carries="${name}"]`).textContent;
}

export const carriedMessage = async (name) => unseal(await carried(name));
export const carriedBytes = async (name) => inflate(await carried(name)).arrayBuffer();
