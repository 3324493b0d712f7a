import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { encode } from "uqr";
import { Card, Notice } from "./layout.js";
import { isLoopbackHost } from "./loopback.js";
import "./room.css";

function QrCode({ text }: { text: string }) {
  const { size, data } = useMemo(() => encode(text, { ecc: "M", border: 4 }), [text]);
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label="The join link as a QR code">
      <path d={squares.join("")} />
    </svg>
  );
}

/** `advice` says how to let phones in, where only this computer can open the link. */
export function Join({ link, advice }: { link: string; advice: ComponentChildren }) {
  return (
    <Card id="join" title="Scan to bid" lead="This link lets you bid. It does not open this view.">
      <QrCode text={link} />
      <a class="join-link" href={link} target="_blank" rel="noreferrer">
        {link.split(/(?=#)/).map((part) => (
          <span key={part}>{part}</span>
        ))}
      </a>
      {isLoopbackHost(new URL(link).host) && (
        <Notice>Only this computer can open the link. To let phones in, {advice}.</Notice>
      )}
    </Card>
  );
}
