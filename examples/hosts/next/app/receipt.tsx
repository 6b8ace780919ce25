"use client";

import { useState } from "react";

/** @LogEntering("text", { level: "info" }) */
export function Receipt({ text }: { text: string }) {
  const [paid, setPaid] = useState(false);
  return <button onClick={() => setPaid(true)}>{paid ? "Paid" : text}</button>;
}
