// Where the eigenvectors go: their tracks from the Bifurcation tab, and the trails that they leave during a drag.

import { dot } from "../../kit/camera.js";
import { debounced } from "../../kit/dom.js";
import { opposite } from "../../kit/marks.js";

const LINGER_MILLISECONDS = 4000;
const TRAIL_POINTS = 60;
// A trail's points are at least this many radians apart, except for the last, which is the marker.
const TRAIL_SPACING = 0.03;
// A marker that leaps further than this, in radians, did not go straight there.
const LONGEST_LEAP = 0.25;
const ON_TRACK = 0.05;

/** Each track takes the colour of the pair that is on it at this ω, and is white if none is. */
function coloured(tracks, { marks, colours }, omega) {
  return tracks.map(({ points, omegas }) => {
    const next = omegas.findIndex((value, place) => place && (value - omega) * (omegas[place - 1] - omega) <= 0);
    if (next < 0) return { points, colour: "#fff" };
    const part = (omega - omegas[next - 1]) / (omegas[next] - omegas[next - 1]) || 0;
    const here = points[next].map((value, axis) => part * value + (1 - part) * points[next - 1][axis]);
    const cosines = marks.map(({ vector }) => (vector ? Math.abs(dot(vector, here)) / Math.hypot(...here) : 0));
    const nearest = Math.max(...cosines);
    return { points, colour: nearest > Math.cos(ON_TRACK) ? colours[cosines.indexOf(nearest)] : "#fff" };
  });
}

export function connectTracks(row, link) {
  let [trails, before] = [new Map(), null];
  function show() {
    const { tracks, legend, omega } = link.data;
    row.extras.tracks = tracks && omega ? coloured(tracks, legend, omega.value) : [];
    row.extras.trails = [...trails].map(([colour, points]) => ({ colour, points }));
    row.redrawMarks();
  }
  const fadeSoon = debounced(() => {
    // A trail's last point stays, for the next move to start from.
    trails = new Map([...trails].map(([colour, points]) => [colour, points.slice(-1)]));
    show();
  }, LINGER_MILLISECONDS);

  link.on("legend", (legend) => {
    if (legend.lineage !== before?.lineage || legend.lineage === undefined || legend.span) trails = new Map();
    before = legend;
    legend.marks.forEach(({ vector }, label) => {
      if (!vector || legend.span) return;
      const trail = trails.get(legend.colours[label]) ?? [];
      const cosine = trail.length ? dot(trail.at(-1), vector) : 0;
      const kept = Math.abs(cosine) > Math.cos(LONGEST_LEAP) ? trail.slice(-TRAIL_POINTS) : [];
      if (kept.length > 1 && dot(kept.at(-1), kept.at(-2)) > Math.cos(TRAIL_SPACING)) kept.pop();
      trails.set(legend.colours[label], [...kept, cosine < 0 ? opposite(vector) : vector]);
    });
    fadeSoon();
  });
  link.on(["legend", "tracks"], show, ["legend"]);
}
