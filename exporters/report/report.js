"use strict";
// The slider and the play button. A mechanism that does not come back to its start runs to and fro.
const DEGREES_A_SECOND = 45;

// A loop on a shaft that is seen from the side: all of it dashed, and over that what faces the eye.
function turnMark(group, { radius, z, angles }, degrees) {
  const middle = angles.reduce((sum, angle) => sum + angle) / angles.length;
  const facing = middle + (degrees * Math.PI) / 180;
  const turn = Math.atan2(Math.sin(facing), Math.cos(facing)) - middle;
  [Infinity, Math.PI / 2].forEach((limit, layer) => {
    const y = (angle) => -radius * Math.sin(Math.max(-limit, Math.min(limit, angle + turn)));
    group.children[layer].setAttribute("d", `M${angles.map((angle, i) => `${z[i]},${y(angle)}`).join(" ")}Z`);
  });
  const seen = angles.some((angle) => Math.abs(angle + turn) < Math.PI / 2);
  group.children[1].setAttribute("display", seen ? "inline" : "none");
}

for (const mechanism of document.querySelectorAll(".mechanism")) {
  const poses = JSON.parse(mechanism.dataset.poses);
  const closes = JSON.parse(mechanism.dataset.closes);
  const [button, slider, readout] = mechanism.querySelector(".controls").children;
  const shapes = mechanism.querySelectorAll("[data-placement]");
  const marks = [...mechanism.querySelectorAll("[data-mark]")].map((g) => [g, JSON.parse(g.dataset.mark)]);
  let request = null;

  const show = () => {
    for (const shape of shapes) {
      const [x, y, degrees] = poses[slider.valueAsNumber][shape.dataset.placement];
      shape.setAttribute("transform", `translate(${x} ${y}) rotate(${degrees})`);
    }
    for (const [group, mark] of marks) turnMark(group, mark, poses[slider.valueAsNumber][0][2]);
    readout.textContent = `${Math.round(slider.value * mechanism.dataset.step * 10) / 10}°`;
  };

  const pause = () => {
    cancelAnimationFrame(request);
    request = null;
    button.textContent = "Play";
  };

  const play = () => {
    const [from, since] = [slider.valueAsNumber, performance.now()];
    const step = () => {
      const run = from + ((performance.now() - since) / 1000) * DEGREES_A_SECOND;
      slider.value = Math.round(closes ? run % 360 : 360 - Math.abs((run % 720) - 360));
      show();
      request = requestAnimationFrame(step);
    };
    button.textContent = "Pause";
    step();
  };

  button.addEventListener("click", () => (request === null ? play() : pause()));
  slider.addEventListener("input", () => {
    pause();
    show();
  });
}
