// The row of lots in the sequencing game. It only draws, and reports moves: the rules are in lots.py.
function render({ model, el }) {
  let held = null; // the lot picked up by a click or a drag
  let moved = null; // the place that gets the keyboard's focus back after a redraw

  function make(tag, className, text) {
    const element = document.createElement(tag);
    element.className = className;
    element.textContent = text;
    return element;
  }

  function hold(place) {
    held = place;
    el.querySelectorAll(".lot").forEach((lot, k) => lot.setAttribute("aria-pressed", k === held));
  }

  function drop(place) {
    if (held !== null && held !== place) {
      moved = place;
      model.send({ lot: held, place });
    }
    hold(null);
  }

  function drawLot(lot, place) {
    const button = make("button", "lot", lot.name);
    button.draggable = true;
    button.style.background = lot.colour;
    button.onclick = () => (held === null ? hold(place) : drop(place));
    button.ondragstart = (event) => {
      event.stopPropagation();
      event.dataTransfer.setData("application/x-papercut", place);
      hold(place);
    };
    button.ondragover = button.ondrop = (event) => {
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "drop") drop(place);
    };
    const pair = make("span", "pair", "");
    if (lot.change) pair.append(make("span", lot.allowed ? "change" : "change barred", lot.change));
    pair.append(button);
    return pair;
  }

  function draw() {
    el.replaceChildren(...model.get("view").map(drawLot));
    el.querySelectorAll(".lot")[moved]?.focus({ preventScroll: true });
    moved = null;
    hold(null);
  }

  el.classList.add("papercut-lots");
  el.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the Enter key
  model.on("change:view", draw);
  draw();
}

export default { render };
