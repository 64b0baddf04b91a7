// Reads the figures that the tool put in the page.

/** The values that `pack.rs` wrote as `text`; a missing one is NaN. */
function unpack(text, step) {
  const bytes = atob(text);
  const values = new Float64Array(bytes.length);
  let [count, level, code, weight] = [0, 0, 0, 1];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes.charCodeAt(at);
    code += (byte & 127) * weight;
    weight *= 128;
    if (byte >= 128) continue;
    if (code > 0) level += code % 2 ? (code - 1) / 2 : -code / 2;
    values[count++] = code > 0 ? level * step : NaN;
    [code, weight] = [0, 1];
  }
  return values.slice(0, count);
}

/** Whatever is missing is NaN, which like null is false in a test. */
const DATA = JSON.parse(document.getElementById("data").textContent, (_, value) =>
  value?.packed === undefined ? (value ?? NaN) : unpack(value.packed, value.step),
);

const known = Number.isFinite;

/** How many of the rising `values` are under `limit`. */
function countBefore(values, limit) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The least and the greatest of the known values. */
function extent(...lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** The known values at each of `shares`, from 0 to 1, by linear interpolation. */
function quantiles(values, shares) {
  const sorted = Float64Array.from(values).filter(known).sort();
  return shares.map((share) => {
    const place = share * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return low + (high - low) * (place % 1);
  });
}
