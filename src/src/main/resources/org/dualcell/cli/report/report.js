// Steps through a report's frames, and lets its solid be turned and cut. Scene.java writes the data.

/** The greatest of the whole numbers that stand for coordinates and values. */
const STEPS = 0xffff;

/** The colour bar is sampled so often for a texture. */
const TEXELS = 2048;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function slider(label, max, value) {
  const input = element("input", { type: "range", min: 0, max, value });
  input.setAttribute("aria-label", label);
  return input;
}

function choice(label, names) {
  const options = names.map((name) => element("option", { textContent: name }));
  const select = element("select", {}, ...options);
  select.setAttribute("aria-label", label);
  return select;
}

function numbers(text) {
  return text ? text.split(" ").map(Number) : [];
}

/** Shows one frame of each grid at a time; all sliders move together. */
function stepThrough(grids) {
  const sliders = grids.map((grid) => slider("time", grid.children.length - 1, grid.dataset.first));
  const show = (frame) => {
    grids.forEach((grid, index) => {
      sliders[index].value = frame;
      [...grid.children].forEach((figure, own) => {
        figure.classList.toggle("current", own === frame);
      });
    });
  };
  grids.forEach((grid, index) => {
    const input = sliders[index];
    input.addEventListener("input", () => show(input.valueAsNumber));
    grid.classList.add("stepping");
    grid.before(element("div", { className: "controls" }, element("label", {}, "Time ", input)));
  });
  show(Number(grids[0].dataset.first));
}

async function inflated(data) {
  const packed = Uint8Array.from(atob(data.value), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Undoes Scene.array. */
async function array(parent, name, stride) {
  const planes = await inflated(parent.querySelector(`data.${name}`));
  const count = planes.length / 3;
  const values = new Int32Array(count);
  for (let k = 0; k < count; k++) {
    const folded = planes[k] | (planes[count + k] << 8) | (planes[2 * count + k] << 16);
    values[k] = ((folded >> 1) ^ -(folded & 1)) + (k < stride ? 0 : values[k - stride]);
  }
  return values;
}

/** Loads three.js from the page; each module imports the one before it. */
async function library(parent) {
  const modules = [];
  let address = "";
  for (const data of parent.querySelectorAll("data.library")) {
    const source = new TextDecoder()
      .decode(await inflated(data))
      .replace(/from ?["'](three|\.\/three\.core\.min\.js)["']/g, `from"${address}"`);
    address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    modules.push(await import(address));
  }
  return Object.assign({}, ...modules);
}

/** The colours of a field's bar, from its start to its end. */
function texture(three, field) {
  const row = element("canvas", { width: TEXELS, height: 1 });
  const pen = row.getContext("2d");
  for (const band of field.querySelectorAll("rect")) {
    pen.fillStyle = band.getAttribute("fill");
    const start = Math.floor((TEXELS * Number.parseFloat(band.getAttribute("x"))) / 100);
    pen.fillRect(start, 0, TEXELS, 1);
  }
  return Object.assign(new three.CanvasTexture(row), {
    colorSpace: three.SRGBColorSpace,
    magFilter: three.NearestFilter,
    minFilter: three.NearestFilter,
    generateMipmaps: false,
  });
}

/** The triangles in which a plane meets the cells, with each corner's place and texture. */
function section(solid, shares, axis, level) {
  const { cells, places } = solid;
  const corners = [];
  const textures = [];
  const heights = [0, 0, 0, 0];
  for (let first = 0; first < cells.length; first += 4) {
    let under = 0;
    for (let k = 0; k < 4; k++) {
      heights[k] = places[3 * cells[first + k] + axis] - level;
      under += heights[k] < 0 ? 1 : 0;
    }
    if (under === 0 || under === 4) {
      continue;
    }
    const edges = [0, 1, 2, 3].flatMap((a) =>
      [0, 1, 2, 3].filter((b) => heights[a] < 0 && heights[b] >= 0).map((b) => [a, b]),
    );
    // Four points come in the order of a Z, so each three in a row make half of the quadrilateral.
    for (const [a, b] of edges.length === 3 ? edges : [...edges.slice(0, 3), ...edges.slice(1)]) {
      const [from, to] = [cells[first + a], cells[first + b]];
      const part = heights[a] / (heights[a] - heights[b]);
      for (let k = 0; k < 3; k++) {
        corners.push((1 - part) * places[3 * from + k] + part * places[3 * to + k]);
      }
      textures.push(((1 - part) * shares[from] + part * shares[to]) / STEPS, 0);
    }
  }
  return { corners, textures };
}

/** A solid in a canvas. Its box is centred on the origin, and its longest side is 1. */
class Viewer {
  constructor(three, context, page, solid) {
    this.three = three;
    this.solid = solid;
    this.stage = page.querySelector(".stage");
    this.renderer = new three.WebGLRenderer({ canvas: context.canvas, context });
    this.renderer.localClippingEnabled = true;
    this.renderer.setClearColor(0xffffff);
    this.stage.prepend(context.canvas);
    this.camera = new three.OrthographicCamera(-1, 1, 1, -1, 0.1, 10);
    this.camera.up.set(0, 0, 1);
    this.camera.position.fromArray(numbers(page.dataset.eye)).multiplyScalar(3);
    const lamp = new three.DirectionalLight(0xffffff, 1.1);
    lamp.position.set(-1, 2, 0);
    this.camera.add(lamp);
    const material = () =>
      new three.MeshLambertMaterial({ flatShading: true, side: three.DoubleSide });
    this.skin = new three.Mesh(new three.BufferGeometry(), material());
    this.skin.geometry.setAttribute("position", new three.BufferAttribute(solid.places, 3));
    this.skin.geometry.setIndex(new three.BufferAttribute(new Uint32Array(solid.skin), 1));
    this.cap = new three.Mesh(
      new three.BufferGeometry(),
      new three.MeshBasicMaterial({ side: three.DoubleSide }),
    );
    this.world = new three.Scene();
    this.world.add(this.camera, this.skin, this.cap, new three.AmbientLight(0xffffff, 2.1));
    this.marks = [...page.querySelectorAll(".mark")].map((label) => this.mark(label));
    this.orbit = new three.OrbitControls(this.camera, context.canvas);
    this.orbit.addEventListener("change", () => this.draw());
    // The wheel scrolls the page until the solid has been taken in hand.
    this.orbit.enableZoom = false;
    context.canvas.addEventListener("pointerdown", () => {
      this.orbit.enableZoom = true;
    });
    new ResizeObserver(() => this.resize()).observe(this.stage);
  }

  /** Takes a goal's label, and draws its line if it has one. */
  mark(label) {
    const { three } = this;
    const places = numbers(label.dataset.at).map(
      (share, k) => (share - 0.5) * this.solid.sides[k % 3],
    );
    const points = [0, places.length - 3].map((first) =>
      new three.Vector3().fromArray(places, first),
    );
    const ink = new three.LineBasicMaterial({ color: 0xc4281c, depthTest: false });
    const line = new three.Line(new three.BufferGeometry().setFromPoints(points), ink);
    this.world.add(Object.assign(line, { renderOrder: 1 }));
    return { label, place: points[0] };
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (width > 0 && height > 0) {
      const reach = (0.53 * Math.hypot(...this.solid.sides)) / Math.min(width, height);
      Object.assign(this.camera, {
        left: -reach * width,
        right: reach * width,
        top: reach * height,
        bottom: -reach * height,
      });
      this.camera.updateProjectionMatrix();
      this.renderer.setPixelRatio(window.devicePixelRatio);
      this.renderer.setSize(width, height, false);
      this.draw();
    }
  }

  /** Colours it by a value for each vertex. */
  paint(shares, colours) {
    const textures = new Float32Array(2 * shares.length);
    shares.forEach((share, vertex) => {
      textures[2 * vertex] = share / STEPS;
    });
    this.shares = shares;
    this.skin.geometry.dispose();
    this.skin.geometry.setAttribute("uv", new this.three.BufferAttribute(textures, 2));
    for (const { material } of [this.skin, this.cap]) {
      Object.assign(material, { map: colours, needsUpdate: true });
    }
  }

  /** Takes away what lies on the eye's side of a plane; nothing for the axis -1. */
  cut(axis, share) {
    const { three } = this;
    this.cap.visible = axis >= 0;
    this.skin.material.clippingPlanes = [];
    if (axis >= 0) {
      const level = (Math.min(Math.max(share, 1e-4), 1 - 1e-4) - 0.5) * this.solid.sides[axis];
      const side = this.camera.position.getComponent(axis) > 0 ? -1 : 1;
      const normal = new three.Vector3().setComponent(axis, side);
      this.skin.material.clippingPlanes = [new three.Plane(normal, -side * level)];
      const { corners, textures } = section(this.solid, this.shares, axis, level);
      this.cap.geometry.dispose();
      this.cap.geometry = new three.BufferGeometry()
        .setAttribute("position", new three.Float32BufferAttribute(corners, 3))
        .setAttribute("uv", new three.Float32BufferAttribute(textures, 2));
    }
  }

  draw() {
    this.renderer.render(this.world, this.camera);
    for (const { label, place } of this.marks) {
      const seen = place.clone().project(this.camera);
      label.style.left = `${50 + 50 * seen.x}%`;
      label.style.top = `${50 - 50 * seen.y}%`;
    }
  }
}

/** Puts the controls above a viewer, and keeps it as they say. */
function control(viewer, page, fields) {
  const [low, high, focus, times] = ["low", "high", "focus", "times"].map((key) =>
    numbers(page.dataset[key]),
  );
  const field = choice(
    "field",
    fields.map(({ bar }) => bar.dataset.name),
  );
  const axis = choice("cut", ["none", "x", "y", "z"]);
  const place = slider("place of the cut", 1000, 500);
  const time = slider("time", Math.max(0, times.length - 1), page.dataset.first);
  const reset = element("button", { type: "button", textContent: "Reset view" });
  const [where, when] = [element("output"), element("output")];
  const brief = (value, span) =>
    Number(value.toFixed(Math.max(0, Math.min(20, 3 - Math.floor(Math.log10(span))))));
  const update = () => {
    const { values, colours } = fields[field.selectedIndex];
    const count = viewer.solid.places.length / 3;
    const along = axis.selectedIndex - 1;
    const share = place.valueAsNumber / 1000;
    viewer.paint(
      values.subarray(count * time.valueAsNumber, count * (time.valueAsNumber + 1)),
      colours,
    );
    viewer.cut(along, share);
    viewer.draw();
    fields.forEach(({ bar }, index) => {
      bar.hidden = index !== field.selectedIndex;
    });
    place.disabled = along < 0;
    const span = high[along] - low[along];
    where.value = along < 0 ? "" : `${axis.value} = ${brief(low[along] + share * span, span)}`;
    when.value = times.length > 0 ? `t = ${Number(times[time.valueAsNumber].toPrecision(5))}` : "";
  };
  axis.addEventListener("input", () => {
    place.value = 1000 * (focus[axis.selectedIndex - 1] ?? 0.5);
  });
  reset.addEventListener("click", () => viewer.orbit.reset());
  const label = (...content) => element("label", {}, ...content);
  const controls = element(
    "div",
    { className: "controls" },
    label("Field ", field),
    label("Cut ", axis),
    place,
    where,
  );
  controls.append(...(times.length > 1 ? [label("Time ", time), when] : []), reset);
  controls.addEventListener("input", update);
  page.prepend(controls);
  update();
}

async function showSolid(page) {
  const context = element("canvas").getContext("webgl2", { preserveDrawingBuffer: true });
  if (!context) {
    page.after(
      element(
        "p",
        { className: "aside" },
        "To turn and cut the solid, allow WebGL in the browser.",
      ),
    );
    return;
  }
  const three = await library(page);
  const sides = numbers(page.dataset.sides);
  const positions = await array(page, "positions", 3);
  const solid = {
    sides,
    places: Float32Array.from(positions, (position, k) => (position / STEPS - 0.5) * sides[k % 3]),
    cells: await array(page, "cells", 1),
    skin: await array(page, "skin", 1),
  };
  const fields = [];
  for (const bar of page.querySelectorAll(".field")) {
    fields.push({ bar, values: await array(bar, "values", 1), colours: texture(three, bar) });
  }
  page.hidden = false;
  control(new Viewer(three, context, page, solid), page, fields);
}

const grids = [...document.querySelectorAll(".frames[data-first]")];
if (grids.length > 0) {
  stepThrough(grids);
}
const solid = document.getElementById("scene");
if (solid) {
  await showSolid(solid);
}
