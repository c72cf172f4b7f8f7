import { byId, showError } from "./dom.js";
import { startLivePage } from "./live_page.js";
import { startMatchPage } from "./match_page.js";
import { startReachPage } from "./reach_page.js";
import { startReportPage } from "./report_page.js";
import { startSavedPage } from "./saved_page.js";

const savedText = byId("saved").textContent;
const saved = savedText ? JSON.parse(savedText) : null;
if (saved?.report) startReportPage(saved);
else if (saved?.reach) startReachPage(saved);
else if (saved?.traces) startMatchPage(saved);
else if (saved) startSavedPage(saved);
else startLivePage().catch(showError);
