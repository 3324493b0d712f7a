import { AuctionPage } from "./auction/auction-page.js";
import { LessonPage } from "./classroom/lesson-page.js";
import { ExperimentPage } from "./experiment/experiment-page.js";
import type { Report } from "./report/report.js";
import { Notice } from "./shared/layout.js";
import { mount } from "./shared/mount.js";
import { TournamentPage } from "./tournament/tournament-page.js";

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");

mount(
  report.kind === "tournament" ? (
    <TournamentPage result={report.result}>
      {report.caveat && <Notice tone="warning">{report.caveat}</Notice>}
    </TournamentPage>
  ) : report.kind === "experiment" ? (
    <ExperimentPage {...report} />
  ) : report.kind === "class" ? (
    <LessonPage {...report} />
  ) : (
    <AuctionPage view={report.view}>
      <Notice>
        This report <strong>reveals bids</strong>. Share it only with those who may see them.
      </Notice>
      {report.caveat && <Notice tone="warning">{report.caveat}</Notice>}
    </AuctionPage>
  ),
);
