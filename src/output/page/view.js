// Draws `model` with a depth buffer of its own, so that it needs no WebGL and prints as it is shown.
(() => {
  const figure = document.getElementById("view");
  const [canvas, zoom, readout] = ["canvas", "input", "output"].map((tag) => figure.querySelector(tag));
  const bytes = (text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer;
  const points = Float32Array.from(new Int16Array(bytes(model.points)), (v, i) => (v / 32767) * model.sizes[i % 3]);
  const corners = new Uint32Array(bytes(model.corners));
  const colours = model.faces.map((face) => [1, 3, 5].map((i) => parseInt(face[1].slice(i, i + 2), 16)));
  const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

  // Normals are shared within a face, and not across its edges.
  const normals = new Float32Array(3 * corners.length);
  const faceOf = new Int32Array(corners.length / 3);
  let first = 0;
  model.faces.forEach(([, , count], face) => {
    const sums = new Map();
    const end = first + 3 * count;
    for (let i = first; i < end; i += 3) {
      const side = (k) => [0, 1, 2].map((axis) => points[3 * corners[i + k] + axis] - points[3 * corners[i] + axis]);
      const normal = cross(side(1), side(2));
      for (const corner of corners.subarray(i, i + 3)) {
        sums.set(corner, (sums.get(corner) ?? [0, 0, 0]).map((sum, axis) => sum + normal[axis]));
      }
      faceOf[i / 3] = face;
    }
    for (let i = first; i < end; i++) {
      const sum = sums.get(corners[i]);
      normals.set(sum.map((part) => part / (Math.hypot(...sum) || 1)), 3 * i);
    }
    first = end;
  });

  // Each view: the swing of the tip toward the eye, the height looked at, and the half height shown.
  const length = model.sizes[2];
  const fluted = Math.min(model.fluteLength + 3 * model.radius, length);
  const views = {
    flutes: [0.6, 0.47 * fluted, Math.max(1.5 * model.radius, 0.24 * fluted)],
    tip: [0.9, 0.9 * model.radius, 1.4 * model.radius],
    end: [Math.PI / 2, 0, 1.15 * Math.max(model.radius, model.sizes[0])],
    whole: [0, length / 2, Math.max(1.2 * model.sizes[0], 0.24 * length)],
  };
  let [swing, height, half] = views.flutes;
  let spin = model.facing - Math.PI;
  let seen = new Int32Array(0);

  function draw(density) {
    const width = (canvas.width = Math.max(1, Math.round(canvas.clientWidth * density)));
    const tall = (canvas.height = Math.max(1, Math.round(canvas.clientHeight * density)));
    const scale = (tall / 2 / half) * 2 ** zoom.value;
    const up = [-Math.sin(spin), Math.cos(spin), 0];
    const right = [Math.sin(swing) * -Math.cos(spin), Math.sin(swing) * -Math.sin(spin), Math.cos(swing)];
    const toEye = cross(right, up);
    const along = (way, values, i) => way[0] * values[i] + way[1] * values[i + 1] + way[2] * values[i + 2];
    const shown = new Float32Array(points.length);
    for (let i = 0; i < points.length; i += 3) {
      shown[i] = width / 2 + scale * (along(right, points, i) - right[2] * height);
      shown[i + 1] = tall / 2 - scale * along(up, points, i);
      shown[i + 2] = along(toEye, points, i);
    }
    const light = toEye.map((part, i) => 0.8 * part + 0.52 * up[i] - 0.3 * right[i]);
    const depth = new Float32Array(width * tall).fill(-Infinity);
    const shade = new Float32Array(width * tall);
    seen = new Int32Array(width * tall).fill(-1);
    for (let i = 0; i < corners.length; i += 3) {
      const a = 3 * corners[i], b = 3 * corners[i + 1], c = 3 * corners[i + 2];
      const bx = shown[b] - shown[a], by = shown[b + 1] - shown[a + 1];
      const cx = shown[c] - shown[a], cy = shown[c + 1] - shown[a + 1];
      const area = bx * cy - by * cx;
      if (area >= 0) continue;
      const low = (axis) => Math.max(0, Math.ceil(Math.min(shown[a + axis], shown[b + axis], shown[c + axis])));
      const high = (axis, size) => Math.min(size - 1, Math.max(shown[a + axis], shown[b + axis], shown[c + axis]));
      const left = low(0), last = high(0, width), bottom = high(1, tall);
      for (let y = low(1); y <= bottom; y++) {
        for (let x = left; x <= last; x++) {
          const dx = x - shown[a], dy = y - shown[a + 1];
          const u = (dx * cy - dy * cx) / area, v = (bx * dy - by * dx) / area, w = 1 - u - v;
          if (u < -1e-6 || v < -1e-6 || w < -1e-6) continue;
          const pixel = y * width + x, near = w * shown[a + 2] + u * shown[b + 2] + v * shown[c + 2];
          if (near <= depth[pixel]) continue;
          depth[pixel] = near;
          seen[pixel] = faceOf[i / 3];
          shade[pixel] = w * along(light, normals, 3 * i) + u * along(light, normals, 3 * i + 3) + v * along(light, normals, 3 * i + 6);
        }
      }
    }
    const image = new ImageData(width, tall);
    seen.forEach((face, pixel) => {
      if (face < 0) return;
      const differs = (other) => model.faces[other]?.[0] !== model.faces[face][0];
      const lit = Math.max(shade[pixel], 0);
      const edge = differs(seen[pixel + 1]) || differs(seen[pixel + width]) ? 0.45 : 1;
      for (let k = 0; k < 3; k++) image.data[4 * pixel + k] = edge * (colours[face][k] * (0.4 + 0.62 * lit) + 40 * lit ** 24);
      image.data[4 * pixel + 3] = 255;
    });
    canvas.getContext("2d").putImageData(image, 0, 0);
  }

  // Coarse while it moves, and fine once it rests.
  let frame, rest;
  function redraw() {
    cancelAnimationFrame(frame);
    clearTimeout(rest);
    frame = requestAnimationFrame(() => draw(1));
    rest = setTimeout(() => draw(2), 150);
  }
  function turn(dx, dy) {
    swing += dx / 150;
    spin += dy / 150;
    redraw();
  }
  canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
  canvas.onpointermove = (event) => {
    if (event.buttons) return turn(event.movementX, event.movementY);
    const density = canvas.width / canvas.clientWidth;
    const face = seen[Math.floor(event.offsetY * density) * canvas.width + Math.floor(event.offsetX * density)];
    readout.textContent = model.faces[face]?.[0] ?? "Drag to turn it.";
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    if (!step) return;
    event.preventDefault();
    turn(...step);
  };
  for (const button of figure.querySelectorAll("button")) {
    button.onclick = () => {
      [swing, height, half] = views[button.textContent];
      zoom.value = 0;
      redraw();
    };
  }
  zoom.oninput = redraw;
  addEventListener("resize", redraw);
  draw(2);
})();
