// Every page works without this script. It adds live updates, search as you type, and copying.
// New markup only ever comes from the server's templates; anything else is inserted as text.

const byId = (id) => document.getElementById(id);
const announce = (text) => byId('announcer').replaceChildren(text ?? '');
const fieldsOf = (form) => new URLSearchParams(new FormData(form));
const requests = new Map();

/** The text at a URL. A later request with the same name takes this one's place, which then gives undefined. */
async function newest(name, url, body) {
  requests.get(name)?.abort();
  const request = new AbortController();
  requests.set(name, request);
  try {
    const headers = { Accept: 'text/html' };
    const response = await fetch(url, { method: body ? 'POST' : 'GET', body, headers, signal: request.signal });
    return await response.text();
  } catch (error) {
    if (request.signal.aborted) return undefined;
    throw error;
  }
}

/** Replaces an element by its namesake in another page. Throws if that has none, as after a sign-out. */
async function renew(id, url, body) {
  const html = await newest(id, url, body);
  if (html === undefined) return false;
  const fresh = new DOMParser().parseFromString(html, 'text/html').getElementById(id);
  if (!fresh) throw new Error(`${url} has no #${id}`);
  byId(id).replaceWith(fresh);
  announce(fresh.dataset.summary);
  return true;
}

function debounced(action, delay) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}

function offerCopy(button) {
  button.hidden = false;
  button.addEventListener('click', async () => {
    const source = byId(button.dataset.copy);
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.textContent = 'Copied';
    } catch {
      // Only secure origins have the clipboard.
      getSelection().selectAllChildren(source);
      button.textContent = 'Selected';
    }
    announce(button.textContent);
    setTimeout(() => button.replaceChildren('Copy'), 2000);
  });
}

function searchAsYouType(form) {
  const search = () => {
    const url = `${location.pathname}?${fieldsOf(form)}`;
    history.replaceState(null, '', url);
    renew('results', url).catch(() => location.reload());
  };
  form.addEventListener('input', debounced(search, 120));
}

function guideNewJob(form) {
  const source = () => `${form.elements.repoUrl.value}\n${form.elements.ref.value}`;
  let searched = `${form.elements.repoUrl.defaultValue}\n${form.elements.ref.defaultValue}`;
  let chosen = history.state?.target ?? new FormData(form).get('target');
  const showCurl = debounced(async () => {
    const line = await newest('curl', '/new/curl', fieldsOf(form));
    if (line?.startsWith('curl ')) byId('curl').textContent = line;
  }, 120);
  const findPackages = async () => {
    searched = source();
    byId('choices').setAttribute('aria-busy', 'true');
    try {
      if (await renew('choices', '/new', fieldsOf(form))) {
        // The choice may have changed while the list was on its way.
        for (const radio of form.querySelectorAll('[name=target]')) radio.checked = radio.value === chosen;
        showCurl();
      }
    } catch {
      form.action = '/new';
      form.submit();
    }
  };
  const findIfChanged = () => form.elements.repoUrl.value.trim() && searched !== source() && findPackages();

  for (const field of [form.elements.repoUrl, form.elements.ref]) field.addEventListener('change', findIfChanged);
  form.elements.repoUrl.addEventListener('paste', debounced(findIfChanged, 0));
  const choose = (radio) => {
    radio.checked = true;
    chosen = radio.value;
    history.replaceState({ target: chosen }, '');
  };
  // Leaving a field renews the list, which may be gone before the button is up again.
  form.addEventListener('mousedown', ({ target }) =>
    target.closest('.targets label')?.querySelectorAll('input').forEach(choose),
  );
  // Going back fills the fields in again, and fires no event of theirs.
  addEventListener(
    'pageshow',
    debounced(() => findIfChanged() || showCurl(), 0),
  );
  form.addEventListener('input', ({ target }) => {
    if (target.name === 'target') choose(target);
    if (target.id !== 'narrow-targets') return showCurl();
    const wanted = target.value.trim().toLowerCase();
    for (const label of form.querySelectorAll('.targets label')) {
      label.hidden = !label.textContent.toLowerCase().includes(wanted);
    }
  });
  form.addEventListener('submit', (event) => {
    if (event.submitter !== byId('find')) return;
    event.preventDefault();
    // Enter presses the form's first button. On a target, it means "this one".
    if (document.activeElement.name === 'target') setTimeout(() => form.requestSubmit());
    else if (!byId('choices').hasAttribute('aria-busy')) findPackages();
  });
}

function follow(log) {
  const { job, longest } = log.dataset;
  const events = new EventSource(`/v1/jobs/${job}/events`);
  // The stream starts from the log's first line.
  let shown = null;
  events.addEventListener('log', ({ data }) => {
    const atEnd = shown === null || log.scrollHeight - log.scrollTop - log.clientHeight < 40;
    const { text } = JSON.parse(data);
    if (shown === null) log.replaceChildren();
    log.append(text);
    shown += text.length;
    while (shown > Number(longest) && log.childNodes.length > 1) {
      shown -= log.firstChild.length;
      log.firstChild.remove();
      byId('log-cut').hidden = false;
    }
    if (atEnd) log.scrollTop = log.scrollHeight;
  });
  events.addEventListener('job', ({ data }) => {
    if (JSON.parse(data).finishedAt === null) return renew('progress', `/jobs/${job}/progress`);
    events.close();
    location.reload();
  });
  // The browser reconnects by itself, unless it was refused.
  events.addEventListener('error', () => {
    if (events.readyState === EventSource.CLOSED) setTimeout(() => location.reload(), 5000);
  });
}

function lightArrows(graph) {
  const light = (box) => {
    for (const arrow of graph.querySelectorAll('path')) {
      arrow.classList.toggle('lit', [arrow.dataset.from, arrow.dataset.to].includes(box?.dataset.path));
    }
  };
  for (const type of ['mouseover', 'focusin']) graph.addEventListener(type, ({ target }) => light(target.closest('a')));
  for (const type of ['mouseleave', 'focusout']) graph.addEventListener(type, () => light(null));
  // On a narrow screen, start at the target.
  const { left, width } = graph.querySelector('.target').getBoundingClientRect();
  graph.scrollLeft = left + width / 2 - innerWidth / 2;
}

function renewWhileJobsRun() {
  const timer = setInterval(() => {
    const results = byId('results');
    if (!results.dataset.renew) clearInterval(timer);
    else if (!document.hidden && !results.contains(document.activeElement)) renew('results', location.href);
  }, 2000);
}

// A page that answered a form takes its own address, so that a reload doesn't send the form again.
const { address } = document.body.dataset;
if (address && !location.search) history.replaceState(history.state, '', address);

document.querySelectorAll('[data-copy]').forEach(offerCopy);
document.querySelectorAll('form[data-live]').forEach(searchAsYouType);
document.querySelectorAll('#new-job').forEach(guideNewJob);
document.querySelectorAll('#log[data-job]').forEach(follow);
document.querySelectorAll('[data-renew]').forEach(renewWhileJobsRun);
document.querySelectorAll('.graph').forEach(lightArrows);
byId('log')?.scrollTo(0, byId('log').scrollHeight);
document.addEventListener('keydown', (event) => {
  const search = document.querySelector('[role=search] input');
  if (event.key === '/' && search && !event.target.matches('input, textarea, select')) {
    event.preventDefault();
    search.focus();
  }
});
