"use strict";
// Steps through the page. It only sets classes, and the print styles ignore them all.
const root = document.documentElement;
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const sections = all("main > section");
const card = byId("card");
let section = sections[0];
let step = 0;

const stepsOf = (section) => all(".step", section);
const showsAll = () => root.classList.contains("all");
const lastStep = (section) => Math.max(stepsOf(section).length - 1, 0);

// Shows two states of a run: after `from` instructions, and after `to`.
function showStates(heap, from, to, isWhole = false) {
  // A drawing marks what the last instruction changed, which would mislead after several.
  heap.classList.toggle("leap", to > from + 1);
  all("figure", heap).forEach((figure, at) => {
    figure.classList.toggle("here", at === from || at === to);
    figure.classList.toggle("from", at === from && from < to && !isWhole);
  });
  all(".picker button", heap).forEach((button, at) => button.setAttribute("aria-pressed", from <= at && at < to && !isWhole));
}

const showWholeRun = (heap) => showStates(heap, 0, all("figure", heap).length - 1, true);

function addPicker(heap) {
  const figures = all("figure[data-label]", heap);
  if (figures.length > 1) {
    const picker = Object.assign(document.createElement("div"), { className: "picker", role: "group" });
    picker.ariaLabel = "Instruction";
    figures.forEach((figure, index) => {
      const button = picker.appendChild(document.createElement("button"));
      button.textContent = figure.dataset.label;
      button.title = figure.querySelector("figcaption code:last-child").textContent;
      button.onclick = () => showStates(heap, index, index + 1);
    });
    heap.querySelector("h3").after(picker);
  }
  showWholeRun(heap);
}

function show(newSection, newStep) {
  const moved = newSection !== section;
  const hadFocus = section.contains(document.activeElement);
  [section, step] = [newSection, Math.min(Math.max(newStep, 0), lastStep(newSection))];
  const steps = stepsOf(section);
  sections.forEach((other) => other.classList.toggle("here", other === section));
  steps.forEach((element, index) => {
    element.classList.toggle("here", index === step);
    element.classList.toggle("unseen", index > step && !showsAll());
  });
  // A goal with drawings has the screen to itself.
  const alone = showsAll() ? null : (steps[step]?.matches(".result") ? steps[step - 1] : steps[step])?.closest(".passage");
  for (const part of all(".goal, .passage", section)) {
    const isReached = part.querySelector(".step:not(.unseen)");
    part.classList.toggle("unseen", !isReached || Boolean(alone && !alone.contains(part)));
  }
  for (const link of all("nav a")) {
    link.ariaCurrent = link.hash === `#${section.id}` ? "page" : null;
    if (link.ariaCurrent && moved) link.scrollIntoView({ block: "nearest", inline: "center" });
  }

  const current = steps[step];
  const heap = current?.closest(".passage")?.querySelector(".heap");
  if (heap && current.dataset.from) showStates(heap, Number(current.dataset.from), Number(current.dataset.to));
  else if (heap) showWholeRun(heap);

  byId("position").textContent = current ? `Step ${step + 1} of ${steps.length}` : "";
  byId("back").ariaDisabled = section === sections[0];
  byId("next").ariaDisabled = section === sections.at(-1) && step === lastStep(section);
  if (hadFocus && !document.activeElement.offsetParent) section.focus({ preventScroll: true });
  if (moved) scrollTo(0, 0);
  current?.scrollIntoView({ block: "nearest" });
}

function go(newSection, newStep) {
  show(newSection, newStep);
  try {
    history.replaceState(null, "", `#${section.id}${step ? `/${step + 1}` : ""}`);
  } catch {
    // Some browsers limit how often the address may change, and some frames forbid it.
  }
}

function move(by) {
  const neighbour = sections[sections.indexOf(section) + by];
  if (step + by >= 0 && step + by <= lastStep(section)) go(section, step + by);
  else if (neighbour) go(neighbour, by > 0 ? 0 : Infinity);
}

// `#proof-2/3` is the third step of the second proof.
function followAddress() {
  const [id, number] = location.hash.slice(1).split("/");
  const target = id ? byId(id) : null;
  show(target?.closest("section") ?? sections[0], (parseInt(number) || 1) - 1);
  if (target?.matches("article")) target.scrollIntoView();
  else if (!step) scrollTo(0, 0);
}

function toggleAll() {
  byId("all").setAttribute("aria-pressed", root.classList.toggle("all"));
  show(section, step);
}

function toggleTheme() {
  root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
}

function toggleConditions() {
  const conditions = all(".here > .notes > .condition", section);
  const open = conditions.some((condition) => !condition.open);
  conditions.forEach((condition) => (condition.open = open));
  stepsOf(section)[step]?.scrollIntoView({ block: "nearest" });
}

const keys = {
  ArrowRight: () => move(1),
  PageDown: () => move(1),
  ArrowLeft: () => move(-1),
  PageUp: () => move(-1),
  " ": (event) => move(event.shiftKey ? -1 : 1),
  Home: () => go(section, 0),
  End: () => go(section, Infinity),
  a: toggleAll,
  d: toggleTheme,
  e: toggleConditions,
};

addEventListener("keydown", (event) => {
  const action = keys[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  const presses = event.key === " " && event.target.closest("button, summary");
  if (!action || presses || card.open || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(event);
});

addEventListener("click", (event) => {
  const link = event.target.closest("a");
  const line = event.target.closest(".lines > .step");
  if (link?.matches(".rule")) {
    event.preventDefault();
    const copy = document.querySelector(link.hash).cloneNode(true);
    copy.removeAttribute("id");
    card.lastElementChild.replaceChildren(copy);
    card.showModal();
  } else if (link || event.target === card) {
    card.close();
  } else if (line && showsAll()) {
    go(section, stepsOf(section).indexOf(line));
  }
});

// Not every browser prints a closed `details` by the style alone.
let openedToPrint = [];
addEventListener("beforeprint", () => {
  openedToPrint = all(".condition:not([open])");
  openedToPrint.forEach((condition) => (condition.open = true));
});
addEventListener("afterprint", () => openedToPrint.forEach((condition) => (condition.open = false)));

addEventListener("hashchange", followAddress);
addEventListener("load", followAddress);
byId("back").onclick = () => move(-1);
byId("next").onclick = () => move(1);
byId("all").onclick = toggleAll;
byId("theme").onclick = toggleTheme;
byId("controls").hidden = false;
sections.forEach((section) => (section.tabIndex = -1));
all(".heap").forEach(addPicker);
root.classList.add("stepping");
followAddress();
