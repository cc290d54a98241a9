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

/** The tile whose centre is nearest to a point, as Tiled numbers it, or null off the map. */
function cellAt(map, point) {
  const [columns, rows, left, top, ...rest] = map.dataset.cells.split(" ").map(Number);
  const [width, height, isDiamond] = rest.splice(8);
  // Where tiles 2,0 and 0,2 lie gives the axes. Tiles 1,0 and 0,1 may be shifted off them.
  const [ax, ay, bx, by, cx, cy, dx, dy] = rest.map((value, i) => value - (i % 2 ? top : left));
  const [px, py, area] = [point.x - left, point.y - top, (ax * by - ay * bx) / 2];
  const [u, v] = [Math.round((px * by - py * bx) / area), Math.round((py * ax - px * ay) / area)];
  let nearest = { distance: Infinity };
  for (let y = v - 1; y <= v + 1; y++) {
    for (let x = u - 1; x <= u + 1; x++) {
      const right = (x >> 1) * ax + (y >> 1) * bx + (x & 1) * cx + (y & 1) * dx - px;
      const down = (x >> 1) * ay + (y >> 1) * by + (x & 1) * cy + (y & 1) * dy - py;
      const distance = isDiamond ? Math.hypot(right / width, down / height) : Math.hypot(right, down);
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

/** Pans and zooms by mouse and buttons. `onClick` gets what was pressed and not dragged. */
function steer(level, map, onClick) {
  const camera = new Camera(map);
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
    press = { event, x: camera.x, y: camera.y, target: event.target };
    map.setPointerCapture(event.pointerId);
  });
  map.addEventListener("pointermove", (event) => {
    if (!press) return;
    const [dx, dy] = [event.clientX - press.event.clientX, event.clientY - press.event.clientY];
    press.dragged ||= Math.hypot(dx, dy) > 4;
    if (press.dragged) camera.look(press.x - dx * camera.scale, press.y - dy * camera.scale);
  });
  map.addEventListener("pointerup", () => {
    if (press && !press.dragged) onClick(press.target);
    press = null;
  });
  map.addEventListener("pointercancel", () => (press = null));
  return camera;
}

/** Goes to the section that a map or a warp stands for. False if the element is neither. */
function follow(element) {
  const number = element.closest("[data-go]")?.dataset.go;
  if (number) {
    location.hash = `level-${number}`;
    unfold(location.hash);
  }
  return Boolean(number);
}

function unfold(hash) {
  const section = document.getElementById(hash.slice(1));
  if (section instanceof HTMLDetailsElement) section.open = true;
  section?.scrollIntoView();
}

function setUpWorld(world) {
  const map = world.querySelector(".map");
  steer(world, map, follow);
  map.classList.toggle("crowded", map.querySelectorAll(".area-map").length > CROWD);

  /** Lights the map that is pointed at, in the picture or the list, and its warps. */
  function light(number) {
    for (const mark of map.querySelectorAll(".lit")) mark.classList.remove("lit");
    const marks = map.querySelectorAll(`[data-go="${number}"], [data-maps~="${number}"]`);
    for (const mark of marks) mark.classList.add("lit");
    map.classList.toggle("lighting", marks.length > 0);
  }
  for (const type of ["pointerover", "focusin"]) {
    world.addEventListener(type, (event) => light(event.target.closest("[data-go]")?.dataset.go));
  }
  world.addEventListener("pointerleave", () => light(null));
}

function setUpLevel(level) {
  const map = level.querySelector(".map");
  const camera = steer(level, map, (target) => {
    const number = target.closest(".place")?.dataset.finding;
    if (!follow(target)) pick(level.querySelector(`button[data-finding="${number}"]`));
  });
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
    const apply = () => {
      if (choice.name === "art") level.classList.toggle("art", choice.checked);
      else if (choice.checked) level.dataset.view = choice.value;
    };
    choice.addEventListener("change", apply);
    apply(); // browsers keep the choice over a reload
  }
  map.addEventListener("pointermove", (event) => {
    const cell = cellAt(map, camera.pointAt(event));
    readout.textContent = cell ? `(${cell.x},${cell.y})` : advice;
  });
  map.addEventListener("pointerleave", () => (readout.textContent = advice));
}

document.querySelectorAll(".world").forEach(setUpWorld);
// A folded level is set up when it is first opened, so that a large world loads quickly.
for (const level of document.querySelectorAll("details .level")) {
  const section = level.parentElement;
  if (section.open) setUpLevel(level);
  else section.addEventListener("toggle", () => setUpLevel(level), { once: true });
}
document.addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  if (link) unfold(link.hash);
});
unfold(location.hash);
