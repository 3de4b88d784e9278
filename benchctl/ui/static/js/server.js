// Talking to the console. Every address is under the token, as this script's own is.

export const ROOT = new URL("../../", import.meta.url);

async function request(path, options) {
  let response;
  try {
    response = await fetch(new URL(path, ROOT), options);
  } catch {
    throw new Error("The console does not answer.");
  }
  if (response.ok) return response;
  const reply = await response.json().catch(() => ({}));
  const unexplained = `The console failed (${response.status}). Its terminal, or its log, shows why.`;
  throw Object.assign(new Error(reply.error ?? unexplained), { status: response.status });
}

export const get = async (path) => (await request(path)).json();

export async function call(name, asked = {}) {
  return (await request(`call/${name}`, { method: "POST", body: JSON.stringify(asked) })).json();
}

export async function upload(file, forPrompt = false) {
  const path = `upload?name=${encodeURIComponent(file.name)}${forPrompt ? "&prompt" : ""}`;
  return (await (await request(path, { method: "POST", body: file })).json()).file;
}

export async function download(outcome, kind) {
  const response = await request(`download/${outcome}.${kind}`);
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/**
 * One run of `work` at a time. Calls that come meanwhile become one more run.
 * `work` is given a function that says whether its answer is already out of date.
 */
export function latest(work) {
  let running = null;
  let again = false;
  async function drain() {
    try {
      do {
        again = false;
        await work(() => again);
      } while (again);
    } finally {
      running = null;
    }
  }
  return () => {
    again = true;
    running ??= drain();
    return running;
  };
}

export const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
