"use strict";

const CLOSEST_TILE_PIXELS = 96;
const READABLE_TILE_PIXELS = 12;
const TINY_TILE_PIXELS = 3;
const MARGIN_PIXELS = 36; // room for the pins
const CROWD = 20;

/** Pans and zooms one map. `scale` is the map's units to a pixel of the screen. */
class Camera {
  constructor(map) {
    const { width, height } = map.viewBox.baseVal;
    this.map = map;
    this.whole = { x: 0, y: 0, width, height };
    this.tile = Number(map.dataset.tile);
    this.fit();
    new ResizeObserver(() => (this.fitted ? this.fit() : this.look(this.x, this.y))).observe(map);
  }

  scaleFor({ width, height }) {
    const room = (side) => Math.max(side - 2 * MARGIN_PIXELS, 1);
    return Math.max(width / room(this.map.clientWidth), height / room(this.map.clientHeight));
  }

  limited(scale) {
    return Math.max(Math.min(scale, this.scaleFor(this.whole)), this.tile / CLOSEST_TILE_PIXELS);
  }

  look(x, y, scale = this.scale) {
    this.scale = this.limited(scale);
    this.x = Math.min(Math.max(x, 0), this.whole.width);
    this.y = Math.min(Math.max(y, 0), this.whole.height);
    this.fitted = false;
    const [width, height] = [this.map.clientWidth * this.scale, this.map.clientHeight * this.scale];
    this.map.setAttribute("viewBox", [this.x - width / 2, this.y - height / 2, width, height].join(" "));
    this.map.style.setProperty("--pixel", this.scale);
    this.map.classList.toggle("enlarged", this.scale < 1);
    this.map.classList.toggle("far", this.tile / this.scale < TINY_TILE_PIXELS);
  }

  fit() {
    this.look(this.whole.width / 2, this.whole.height / 2, Infinity);
    this.fitted = true;
  }

  zoom(factor, about = this) {
    const change = this.limited(this.scale * factor) / this.scale;
    const [x, y] = [about.x + (this.x - about.x) * change, about.y + (this.y - about.y) * change];
    this.look(x, y, this.scale * change);
  }

  /** Shows all of a box, from near enough to make out tiles if it allows. */
  show(box) {
    const scale = Math.max(this.scaleFor(box), this.tile / READABLE_TILE_PIXELS);
    if (scale >= 0.75 * this.scaleFor(this.whole)) this.fit();
    else this.look(box.x + box.width / 2, box.y + box.height / 2, scale);
  }

  pointAt(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.map.getScreenCTM().inverse());
  }
}

/** The cell whose centre is nearest to a point, or null off the map. */
function cellAt(map, point) {
  const [columns, rows, left, top, across, down] = map.dataset.cells.split(" ").map(Number);
  const [kind, shifted, lines] = map.dataset.moves.split("-");
  const shift = kind !== "hex" ? 0 : shifted === "odd" ? 0.5 : -0.5;
  const [u, v] = [(point.x - left) / across, (point.y - top) / down];
  let nearest = { distance: Infinity };
  for (let y = Math.round(v) - 1; y <= Math.round(v) + 1; y++) {
    for (let x = Math.round(u) - 1; x <= Math.round(u) + 1; x++) {
      const [dx, dy] = lines === "r" ? [shift * (y & 1), 0] : [0, shift * (x & 1)];
      const distance = Math.hypot((x + dx - u) * across, (y + dy - v) * down);
      if (distance < nearest.distance) nearest = { x, y, distance };
    }
  }
  const { x, y } = nearest;
  return x >= 0 && y >= 0 && x < columns && y < rows ? nearest : null;
}

/** The box round a place or a leg, less its markers, whose size depends on the zoom. */
function extent(mark) {
  mark.classList.add("measuring");
  const box = mark.getBBox();
  mark.classList.remove("measuring");
  return box;
}

function setUp(level) {
  const map = level.querySelector(".map");
  const camera = new Camera(map);
  const readout = level.querySelector(".cell");
  const advice = readout.textContent;
  map.classList.toggle("crowded", map.querySelectorAll(".name").length > CROWD);

  /** Highlights what a button in the list stands for; picking it again, or null, clears that. */
  function pick(button) {
    const before = level.querySelector('[aria-pressed="true"]');
    before?.setAttribute("aria-pressed", "false");
    for (const mark of map.querySelectorAll(".picked")) mark.classList.remove("picked");
    if (!map.classList.toggle("picking", button !== null && button !== before)) return;

    button.setAttribute("aria-pressed", "true");
    const place = map.querySelector(`.place[data-finding="${button.dataset.finding}"]`);
    const numbers = new Set(button.dataset.legs.split(" "));
    const legs = [...map.querySelectorAll(".leg")].filter((leg) => numbers.has(leg.dataset.leg));
    for (const mark of [place, ...legs]) mark?.classList.add("picked");
    camera.show(extent(place ?? legs[0]));
    button.scrollIntoView({ block: "nearest" });
    map.scrollIntoView({ block: "nearest" });
  }

  level.querySelector("aside").addEventListener("click", (event) => {
    const button = event.target.closest("button");
    if (button) pick(button);
  });
  addEventListener("keydown", (event) => event.key === "Escape" && pick(null));
  for (const choice of level.querySelectorAll("input")) {
    choice.addEventListener("change", () => (level.dataset.view = choice.value));
    if (choice.checked) level.dataset.view = choice.value; // browsers keep it over a reload
  }
  for (const button of level.querySelectorAll("[data-zoom]")) {
    const { zoom } = button.dataset;
    button.addEventListener("click", () => (zoom === "fit" ? camera.fit() : camera.zoom(Number(zoom))));
  }

  // A plain wheel scrolls the page, or a long report could not be got through.
  map.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    camera.zoom(1.25 ** Math.max(-1, Math.min(event.deltaY / 20, 1)), camera.pointAt(event));
  }, { passive: false });

  let press = null;
  map.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    press = { event, x: camera.x, y: camera.y, place: event.target.closest(".place") };
    map.setPointerCapture(event.pointerId);
  });
  map.addEventListener("pointermove", (event) => {
    if (press) {
      const [dx, dy] = [event.clientX - press.event.clientX, event.clientY - press.event.clientY];
      press.dragged ||= Math.hypot(dx, dy) > 4;
      if (press.dragged) camera.look(press.x - dx * camera.scale, press.y - dy * camera.scale);
    }
    const cell = cellAt(map, camera.pointAt(event));
    readout.textContent = cell ? `(${cell.x},${cell.y})` : advice;
  });
  map.addEventListener("pointerup", () => {
    if (press && !press.dragged) {
      pick(level.querySelector(`button[data-finding="${press.place?.dataset.finding}"]`));
    }
    press = null;
  });
  map.addEventListener("pointercancel", () => (press = null));
  map.addEventListener("pointerleave", () => (readout.textContent = advice));
}

document.querySelectorAll(".level").forEach(setUp);
