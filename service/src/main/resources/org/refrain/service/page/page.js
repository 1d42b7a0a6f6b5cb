'use strict';
// The page may be read across the metered link itself, so it asks for little when nobody is looking.
const WATCHED_MS = 3000;
const FORGOTTEN_MS = 60000;
const FORGOTTEN_AFTER_MS = 600000;
const PATIENCE_MS = 15000;

const main = document.querySelector('main');
const lost = document.getElementById('lost');
let touchedAt = performance.now();
let askedAt = performance.now();
let answeredAt = new Date();

async function refresh() {
  const request = new AbortController();
  const deadline = setTimeout(() => request.abort(), PATIENCE_MS);
  try {
    const answer = await fetch(location.href, {headers: {'Refrain-Refresh': '1'}, signal: request.signal});
    if (!answer.ok) throw new Error(answer.statusText);
    const body = await answer.text();
    // Replacing the page would take away what the reader is copying, or the link that the keyboard is on.
    if (getSelection().isCollapsed && !main.contains(document.activeElement)) main.innerHTML = body;
    answeredAt = new Date();
    lost.hidden = true;
  } catch {
    lost.textContent = `Refrain does not answer. These figures are from ${answeredAt.toLocaleString()}.`;
    lost.hidden = false;
  } finally {
    clearTimeout(deadline);
  }
}

async function tick() {
  const now = performance.now();
  if (!document.hidden && (now - touchedAt < FORGOTTEN_AFTER_MS || now - askedAt > FORGOTTEN_MS)) {
    askedAt = now;
    await refresh();
  }
  setTimeout(tick, WATCHED_MS);
}

for (const event of ['pointermove', 'pointerdown', 'keydown', 'scroll', 'visibilitychange']) {
  document.addEventListener(event, () => touchedAt = performance.now());
}
setTimeout(tick, WATCHED_MS);
