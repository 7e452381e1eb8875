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

  // Under the names of tsbook/practice/formula.py.
  const { abs, sqrt, exp, log, cos, sin, acos, min, max, pow } = Math;
  const OPERATIONS = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => a / b,
    negative: (a) => -a,
    power: pow,
    absolute: abs,
    sqrt, exp, log, cos, sin,
    arccos: acos,
    minimum: min,
    maximum: max,
    equal: (a, b) => Number(a === b),
    less: (a, b) => Number(a < b),
    less_equal: (a, b) => Number(a <= b),
    greater: (a, b) => Number(a > b),
    greater_equal: (a, b) => Number(a >= b),
    bitwise_and: (a, b) => a * b,
    only_if: (letter, condition) => (condition ? letter : NaN),
  };

  /** NaN if any step is not finite, where Python would raise an error. */
  function evaluate(formula, answers) {
    if (!Array.isArray(formula)) return formula;
    const [name, ...operands] = formula;
    if (name === "part") return answers[operands[0]];
    const values = operands.map((operand) => evaluate(operand, answers));
    const result = values.some(Number.isNaN) ? NaN : OPERATIONS[name](...values);
    return abs(result) === Infinity ? NaN : result;
  }

  const isChoice = (key) => typeof key.answer === "string";
  const isNear = (key, value, target) => (isChoice(key) ? value === target : abs(value - target) <= key.tolerance + 1e-9);

  /** The numbers that were typed, or the letter that was picked. */
  function read(key, typed) {
    if (isChoice(key)) return typed ? [typed] : [];
    return [...typed].length > LONGEST ? [] : readings(typed);
  }

  /** `says` holds the stock replies. `followed` is right too, given the reader's earlier answers. */
  function mark(key, typed, says, followed = [], slipped = false) {
    const values = read(key, typed);
    const verdict = (correct, feedback, marks = 0) => ({ correct, feedback, understood: values.length > 0, marks });
    if (!values.length) return verdict(false, says[typed.trim() ? "no number" : "blank"]);
    const near = (target) => values.some((value) => isNear(key, value, target));
    if (near(key.answer)) return verdict(true, says.right, key.marks);
    if (followed.some(near)) return verdict(true, says[slipped ? "follows" : "right"], key.marks);
    const [wrong, mistake] = key.mistakes.find(([wrong]) => near(wrong)) ?? [];
    if (mistake !== undefined) return verdict(false, mistake, new Map(key.credit).get(wrong));
    const isShare = 2 * key.tolerance < abs(key.answer) && abs(key.answer) < 1;
    return verdict(false, says[isShare && values.some((value) => isNear(key, value / 100, key.answer)) ? "per cent" : "wrong"]);
  }

  /** Each part on the reader's own earlier answers. `check_parts` in answers.py explains the steps. */
  function markParts(keys, answers, says) {
    let [histories, slipped] = [[[]], false];
    return keys.map((key, place) => {
      const followed = histories.flatMap((history) => key.follow.map((formula) => evaluate(formula, history)));
      const verdict = mark(key, answers[place], says, followed, slipped);
      const values = read(key, answers[place]).filter((value) => value !== 0 || verdict.correct);
      const [own = key.answer] = values.sort((a, b) => abs(a - key.answer) - abs(b - key.answer));
      const isWrong = !isNear(key, own, key.answer);
      const rounding = 0.5 / 10 ** max(Math.ceil(-Math.log10(key.tolerance) - 1e-9), 0);
      const nudged = isWrong && key.tolerance ? [own - rounding, own + rounding] : [];
      histories = [...histories.map((history) => [...history, key.choices[own] ?? own]), ...nudged.map((value) => [...histories[0], value])];
      slipped ||= isWrong;
      return verdict;
    });
  }

  globalThis.tsbookPractice = { bank: new Map(), mark, markParts, readings };
})();
