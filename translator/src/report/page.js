const groups = Map.groupBy(document.querySelectorAll("[data-key]"), line => line.dataset.key);
let lit = [];

function light(event) {
  const line = event.target.closest("[data-key]");
  if (!line || lit.includes(line)) return;
  lit.forEach(other => other.classList.remove("lit"));
  lit = groups.get(line.dataset.key);
  lit.forEach(other => other.classList.add("lit"));

  const counterpart = lit.find(other => other.closest("section") !== line.closest("section"));
  if (!counterpart) return;
  const pane = counterpart.closest("section");
  const place = counterpart.getBoundingClientRect(), view = pane.getBoundingClientRect();
  if (place.top < view.top || place.bottom > view.bottom) {
    pane.scrollTop += place.top - view.top - view.height / 3;
  }
}

document.addEventListener("mousemove", light);
document.addEventListener("focusin", light);
