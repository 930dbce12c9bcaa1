// The pages work without scripts. These make them quicker to use.
import "./once.js";
import { localiseTimes } from "./page.js";
import { keepLive } from "./live.js";
import { startFilters } from "./filters.js";
import { startTicks } from "./ticks.js";
import { startUpload } from "./upload.js";
import { startRandom } from "./random.js";
import { startMap } from "./map.js";

localiseTimes(document);
startFilters(document.getElementById("filters"));
startTicks(document.getElementById("jobs"));
startUpload(document.getElementById("submit"));
startRandom(document.getElementById("random"));
startMap(document.getElementById("map"));
keepLive(() => startMap(document.getElementById("map")));
document.querySelector(".problems")?.focus();

// A page that Back brings out of the browser's memory may show jobs that are gone.
addEventListener("pageshow", ({ persisted }) => {
  if (persisted && document.querySelector("#job, #jobs")) location.reload();
});
