// Colours as the pixels of an ImageData: red in the lowest byte, and opaque.

export function channels(colour) {
  return [1, 3, 5].map((position) => parseInt(colour.slice(position, position + 2), 16));
}

export function pixel(red, green, blue) {
  return 0xff000000 | (blue << 16) | (green << 8) | red;
}

/** The channels that lie `position` of the way along a list of evenly spaced colours. */
export function alongRamp(stops, position) {
  const place = Math.min(Math.max(position, 0), 1 - 1e-9) * (stops.length - 1);
  const [low, high] = [stops[Math.floor(place)], stops[Math.floor(place) + 1]].map(channels);
  return low.map((value, channel) => Math.round(value + (high[channel] - value) * (place % 1)));
}
