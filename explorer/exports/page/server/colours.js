// The file has one set of colours for each tensor, and one theme. The page swaps them for those that it is to show.

/**
 * For each palette slot in a tensor's frames, the slot to show. `carried` has each frame's slots by label. The pairs of
 * the frame at `place` get the slots `wanted`, or else those of a fresh page. Other pairs get the slots that are left.
 */
export function slotsFor(carried, place, wanted) {
  const [own, slots] = [carried[place], []];
  own.forEach((slot, label) => (slots[slot] = wanted.length === own.length ? wanted[label] : label));
  let free = 0;
  for (let slot = 0; slot <= Math.max(...carried.flat()); slot++) {
    while (slots.includes(free)) free++;
    slots[slot] ??= free;
  }
  return slots;
}

/** Swaps each colour that is a key of `swaps`, in a topic's data or in the text of a figure. */
export function recoloured(data, swaps) {
  const swap = (text) => text.replace(/#[0-9a-f]{6}\b/g, (colour) => swaps[colour] ?? colour);
  if (data instanceof ArrayBuffer) return new TextEncoder().encode(swap(new TextDecoder().decode(data))).buffer;
  const within = (part) => {
    if (Array.isArray(part)) return part.map(within);
    if (part?.constructor === Object) return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, within(value)]));
    return typeof part === "string" ? swap(part) : part;
  };
  return within(data);
}
