import { mount } from "./shared/mount.js";
import { takeSecret } from "./shared/storage.js";
import { LeaderboardPage } from "./tournament/leaderboard-page.js";

mount(<LeaderboardPage token={takeSecret("leaderboard")} />);
