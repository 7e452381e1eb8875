// Output from an endless loop would freeze the page, Stop button and all. The kernel's messages pass through here.
const MOST_CHARACTERS = 200_000;
const MOST_LINES = 2000;
const MOST_OUTPUTS = 300;
const BURST = 400; // messages that may go at once; after those, one every few milliseconds
const GAP_MS = 4;

/** `beforeReply` is called as each request ends, and `whenQuiet` once the kernel has been idle for a moment. */
export function guardOutput(beforeReply, whenQuiet) {
  const send = self.postMessage.bind(self);
  let [request, characters, lines, outputs, full, due, timer, answered] = [null, 0, 0, 0, false, 0, null, null];

  function admit(message) {
    const { type, bundle, parentHeader } = message;
    if (parentHeader?.msg_id !== request || type === "clear_output") [characters, lines, outputs, full] = [0, 0, 0, false];
    request = parentHeader?.msg_id;
    if (type !== "stream" && type !== "display_data") return message;
    if (full) return null;
    const whole = bundle.text ?? "";
    const fitting = whole.slice(0, MOST_CHARACTERS - characters).split("\n", MOST_LINES - lines + 1);
    if (type === "stream") [characters, lines] = [characters + whole.length + 1, lines + fitting.length - 1];
    else outputs += 1;
    if (fitting.join("\n") === whole && characters <= MOST_CHARACTERS && outputs <= MOST_OUTPUTS) return message;
    full = true;
    const text = `${fitting.join("\n")}\n[The rest of this output is too long to show.]\n`;
    return { type: "stream", parentHeader, bundle: { name: bundle.name ?? "stdout", text } };
  }

  self.postMessage = (data, ...rest) => {
    const message = data._kernelMessage && admit(data._kernelMessage);
    if (message === null) return;
    if (message && message.type !== "stream" && message.type !== "comm_open") {
      due = Math.max(due, performance.now() - BURST * GAP_MS) + GAP_MS;
      while (performance.now() < due); // a worker cannot sleep without headers that a static host lacks
    }
    if (data.id) beforeReply();
    send(message ? { _kernelMessage: message } : data, ...rest);
    if (data.id) {
      answered = data.id;
      clearTimeout(timer);
      timer = setTimeout(whenQuiet, 1500);
    }
  };
  // A new request puts off the quiet moment until its reply. The kernel hears it first, and may have replied already.
  addEventListener("message", ({ data }) => data.id && data.id !== answered && clearTimeout(timer));
}
