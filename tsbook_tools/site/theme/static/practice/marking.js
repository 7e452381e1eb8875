// Reads a typed answer and marks it, as tsbook/practice/answers.py does. A test holds the two together.
(() => {
  const LONGEST = 200;
  const NAME = /^(?![-+.,0-9])[^=≈<>!]*[=≈][=≈ ]*/;
  const TRIMMINGS = /^[$~ ]+|(?<=[0-9%])[$ ]*[.]?[$]*$/g;

  const tidy = (text) =>
    text
      .replace(/[¼-¾⅐-⅞]/g, " $&")
      .replace(/[¹²³⁰-⁹]/g, "^$&")
      .normalize("NFKC")
      .replace(/[−–—‐‑]/g, "-")
      .replace(/[⁄∕]/g, "/")
      .replace(/’/g, "'")
      .replace(/\s+/g, " ")
      .trim();

  function decimals(text) {
    const found = [".,", ",."].flatMap(([mark, other]) => {
      const whole = `[0-9]*|[1-9][0-9]{0,2}(?:[${other} '][0-9]{3})+`;
      const number = RegExp(`^[-+]? ?(?=[${mark}]?[0-9])(?:${whole})(?:[${mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?$`);
      return number.test(text) ? [Number(text.replace(RegExp(`[${other} ']`, "g"), "").replace(mark, "."))] : [];
    });
    return text.includes(",") ? found : found.slice(0, 1);
  }

  function readings(typed) {
    const text = tidy(typed).replace(TRIMMINGS, "").replace(NAME, "").replace(TRIMMINGS, "");
    const scale = text.endsWith("%") ? 100 : 1;
    let [, top, bottom] = text.replace(/%$/, "").match(/^([^/]*)(?:\/(.*))?$/).map((part) => part?.trim());
    let whole = 0;
    const mixed = bottom !== undefined && top.match(/^([-+]?)([0-9]+) ([0-9]+)$/);
    if (mixed) [whole, top] = [Number(mixed[1] + mixed[2]), mixed[1] + mixed[3]];
    const divisors = bottom === undefined ? [1] : decimals(bottom).filter(Boolean);
    return decimals(top).flatMap((a) => divisors.map((b) => (whole + a / b) / scale)).filter(Number.isFinite);
  }

  /** A number's key and what was typed, or a choice's key and its letter. `says` holds the stock replies. */
  function mark({ answer, tolerance, mistakes }, typed, says) {
    const unread = (reply) => ({ correct: false, feedback: says[reply], understood: false });
    if (!typed.trim()) return unread("blank");
    const isChoice = typeof answer === "string";
    const values = isChoice || [...typed].length > LONGEST ? [] : readings(typed);
    if (!isChoice && !values.length) return unread("no number");
    const near = (target, scale = 1) => typed === target || values.some((value) => Math.abs(value / scale - target) <= tolerance + 1e-9);
    if (near(answer)) return { correct: true, feedback: says.right, understood: true };
    const isShare = 2 * tolerance < Math.abs(answer) && Math.abs(answer) < 1;
    const feedback = mistakes.find(([wrong]) => near(wrong))?.[1] ?? says[isShare && near(answer, 100) ? "per cent" : "wrong"];
    return { correct: false, feedback, understood: true };
  }

  globalThis.tsbookPractice = { bank: new Map(), mark, readings };
})();
