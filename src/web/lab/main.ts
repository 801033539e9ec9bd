// The entry point of the lab's page.
import { canRunKernel } from "../../kernel/instantiate.js";
import { formatList } from "../../support/format.js";
import { VERSION } from "../../support/version.js";
import { button, byId, element } from "./page/dom.js";
import { SettingsForm } from "./page/form.js";
import { linkTo, readQuery } from "./page/link.js";
import { isPreset, PRESETS } from "./page/presets.js";
import { BenchmarksView } from "./views/benchmarks.js";
import { CalculationView } from "./views/calculation.js";
import { RaceView } from "./views/race.js";
import type { View } from "./views/view.js";

function notify(message: string): void {
  Object.assign(byId("notice"), { textContent: message, hidden: false });
}

/** Shows the view that the URL's fragment names, or else the first. */
function showView(views: Record<string, View>): View {
  const names = Object.keys(views);
  const current = names.find((name) => location.hash === `#${name}`) ?? names[0];
  for (const name of names) {
    views[name].element.hidden = name !== current;
    byId(`tab-${name}`).ariaCurrent = name === current ? "page" : null;
  }
  byId("lab").classList.toggle("without-settings", !views[current].subject);
  return views[current];
}

function openLab(): void {
  const form: SettingsForm = new SettingsForm(() => {
    const { entries, checked } = form;
    history.replaceState(null, "", linkTo(entries));
    PRESETS.forEach((preset, index) => (presets[index].ariaPressed = String(isPreset(preset, entries))));
    reading.textContent = PRESETS.find((preset) => isPreset(preset, entries))?.reading ?? "";
    for (const view of Object.values(views)) view.subject?.follow(checked);
  });
  const views: Record<string, View> = {
    calculation: new CalculationView(() => form.submit()),
    race: new RaceView(() => form.submit()),
    benchmarks: new BenchmarksView(),
  };
  const presets = PRESETS.map(({ name, question, entries }) => {
    const control = button(name, () => form.fill(entries));
    control.append(element("small", {}, question));
    return control;
  });

  const reading = element("p", { className: "muted" });
  byId("presets").append(...presets, reading);
  byId("views").append(...Object.values(views).map((view) => view.element));
  Object.assign(byId("settings"), { open: matchMedia("(min-width: 900px)").matches }).append(form.element);
  form.element.onsubmit = (event) => {
    event.preventDefault();
    showView(views).transport.start();
  };
  const { entries, ignored } = readQuery(location.search);
  if (ignored.length > 0) {
    const keys = formatList(
      ignored.map((key) => JSON.stringify(key)),
      "and",
    );
    notify(`The link has ${keys}, which the lab has no setting for. The rest of it is in the form.`);
  }
  form.fill(entries);
  showView(views);
  addEventListener("hashchange", () => showView(views));
  addEventListener("popstate", () => form.fill(readQuery(location.search).entries));
  byId("lab").hidden = false;
}

byId("version").textContent = VERSION;
if (canRunKernel()) openLab();
else {
  notify(
    "This browser lacks WebAssembly SIMD, which the calculation runs on. Use a current Chrome, Edge, Firefox or Safari, with WebAssembly turned on; or run shadow-vmc in Node.",
  );
}
