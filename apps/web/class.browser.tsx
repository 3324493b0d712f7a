import { LecturerPage } from "./classroom/lecturer-page.js";
import type { LecturerView } from "./classroom/views.js";
import { Notice, Page } from "./shared/layout.js";
import { Locked } from "./shared/locked.js";
import { mount } from "./shared/mount.js";
import { takeSecret } from "./shared/storage.js";
import { useFeed } from "./shared/use-feed.js";

function ClassPage({ token }: { token: string }) {
  const { view, link } = useFeed<LecturerView>("api/class", token);
  const lost = link === "lost" && !view?.isEnded && (
    <Notice tone="warning">The class does not answer. If it has stopped, run the same command again.</Notice>
  );
  if (link === "refused") return <Locked />;
  return view ? (
    <LecturerPage view={view} token={token}>
      {lost}
    </LecturerPage>
  ) : (
    <Page>{lost}</Page>
  );
}

mount(<ClassPage token={takeSecret("operator")} />);
