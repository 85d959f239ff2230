'use strict';

// Everything from the server goes into the page through textContent, so it is never read as markup.
const byId = id => document.getElementById(id);
const count = value => value?.toLocaleString('en-US') ?? '';
const clock = time => time.slice(0, 19).replace('T', ' ');

async function get(path) {
  const response = await fetch(path, { cache: 'no-store', headers: { 'X-Api-Key': sessionStorage.key ?? '' } });
  byId('key-form').hidden = response.status !== 401;
  const body = await response.json();
  if (!response.ok) throw new Error(body.detail);
  return body;
}

// A cell is its text, or its text and its class.
function fill(id, rows, otherwise) {
  byId(id).replaceChildren();
  for (const cells of rows.length || !otherwise ? rows : [[[otherwise, 'quiet']]]) {
    const row = byId(id).insertRow();
    for (const cell of cells) {
      const [textContent, className = ''] = [cell].flat();
      Object.assign(row.insertCell(), { textContent, className, colSpan: cells.length === 1 ? 8 : 1 });
    }
  }
}

function age(time, now) {
  const seconds = Math.max(0, Math.round((Date.parse(now) - Date.parse(time)) / 1000));
  return seconds < 120 ? `${seconds} s ago` : seconds < 7200 ? `${Math.round(seconds / 60)} min ago` : clock(time);
}

function recovery(client) {
  if (!client?.recovering) return client?.error ?? '';
  return client.recovering + (client.recoveredThrough ? `, up to ${clock(client.recoveredThrough)}` : '');
}

function chart(rates) {
  const peak = Math.max(0, ...rates);
  byId('rate').textContent = `Now ${count(rates.at(-1) ?? 0)}, peak ${count(peak)}`;
  byId('chart').replaceChildren(...rates.map((rate, i) => {
    const bar = document.createElementNS('http://www.w3.org/2000/svg', 'rect');
    const height = 100 * rate / (peak || 1);
    Object.entries({ x: 600 - 10 * (rates.length - i), y: 100 - height, width: 8, height }).forEach(pair => bar.setAttribute(...pair));
    return bar;
  }));
}

async function refresh() {
  try {
    const status = await get('v1/status');
    fill('regions', status.regions.map(({ region, counts, client }) => [
      region,
      client ? [client.state, `state ${client.state}`] : ['no NPAC link', 'quiet'],
      client?.lastMessage ? age(client.lastMessage, status.time) : '',
      ...[counts.sv, counts.block, client?.downloaded, client?.recovered].map(value => [count(value), 'number']),
      recovery(client),
    ]), 'The store is empty.');
    fill('feeds', status.feeds.map(feed => [feed.name, [count(feed.position), 'number'], [count(feed.lag), 'number']]), 'No subscriptions.');
    fill('warnings', status.warnings.map(warning => [clock(warning.time), warning.text]), 'None.');
    chart(status.downloadRate.perSecond);
    Object.assign(byId('updated'), { textContent: `As of ${clock(status.time)} UTC`, className: '' });
  } catch (error) {
    Object.assign(byId('updated'), { textContent: `Not up to date. ${error.message}`, className: 'stale' });
  }
}

async function lookUp() {
  const tn = encodeURIComponent(byId('tn').value);
  try {
    const [route, { provider, record }] = await Promise.all([get(`v1/routes/${tn}`), get(`v1/records/${tn}`)]);
    const decided = { ported: `Ported: SV ${route.id} decided`, pooled: `Pooled: block ${route.id} decided` }[route.result] ?? 'Not ported: default routing';
    const history = { 'delete-pto': ' Its SV was ported to original.', delete1: ' Its SV was disconnected.' }[route.deleted] ?? '';
    byId('verdict').textContent = `${decided}.${history}`;
    const rows = { provider: [route.spid, provider].filter(Boolean).join(', '), region: route.region, kind: record?.kind, ...record };
    fill('record', Object.entries(rows).filter(([, value]) => value).map(([name, value]) => [[name, 'quiet'], `${value}`]));
  } catch (error) {
    byId('verdict').textContent = error.message;
    fill('record', []);
  }
}

byId('lookup-form').onsubmit = event => { event.preventDefault(); lookUp(); };
byId('key-form').onsubmit = event => { event.preventDefault(); sessionStorage.key = byId('key').value; refresh(); };

// The page can be linked to with a number, as /#3125550142.
byId('tn').value = location.hash.slice(1);
if (byId('tn').value) lookUp();
refresh();
setInterval(refresh, 2000);
