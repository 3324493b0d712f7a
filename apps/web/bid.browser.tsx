import { useEffect, useState } from "preact/hooks";
import { counted } from "#support";
import { Bidder } from "./bidding/bidder.js";
import { type Catalogue, fetchCatalogue } from "./bidding/catalogue.js";
import { Field } from "./shared/field.js";
import { Card, Notice, Page } from "./shared/layout.js";
import { mount } from "./shared/mount.js";
import { remember, takeSecret } from "./shared/storage.js";
import "./bidding/bidding.css";

const RETRY_MS = 1500;

type Access = Catalogue | "asking" | "refused" | "unreachable";

async function askForCatalogue(code: string, tell: (access: Access) => void): Promise<void> {
  try {
    tell(await fetchCatalogue(code));
  } catch {
    tell("unreachable");
    setTimeout(() => askForCatalogue(code, tell), RETRY_MS);
  }
}

function CodeForm({ tried, enter }: { tried: string; enter(code: string): void }) {
  const [typed, setTyped] = useState(tried);
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        enter(typed.trim());
      }}
    >
      {tried !== "" && <Notice tone="warning">That code does not open this auction.</Notice>}
      <Card title="This auction needs a code" lead="Scan the operator's QR code, or type the end of the join link.">
        <Field label="Join code" hint="It comes after “#code=”." value={typed} onInput={setTyped} />
      </Card>
      <button type="submit" class="primary">
        Continue
      </button>
    </form>
  );
}

function BiddingPage({ firstCode }: { firstCode: string }) {
  const [code, setCode] = useState(firstCode);
  const [access, setAccess] = useState<Access>("asking");
  useEffect(() => {
    if (access !== "asking") return;
    remember("code", code);
    askForCatalogue(code, setAccess);
  }, [code, access]);
  // Both at once, or the last code's refusal would show for the new one.
  const enter = (typed: string) => {
    setCode(typed);
    setAccess("asking");
  };
  if (typeof access === "object") {
    return (
      <Page narrow subtitle={`${counted(access.items.length, "item")} on offer`}>
        <Bidder catalogue={access} code={code} replace={setAccess} />
      </Page>
    );
  }
  return (
    <Page narrow>
      {access === "refused" && <CodeForm tried={code} enter={enter} />}
      {access === "unreachable" && <Notice tone="warning">The auctioneer does not answer. Trying again…</Notice>}
    </Page>
  );
}

mount(<BiddingPage firstCode={takeSecret("code")} />);
