// The page: the run's facts, the choice of a receiver, and the blocks that went in.

const receiverHash = (receiver) => "#receiver=" + encodeURIComponent(receiver.id);
const receiverLink = (receiver) =>
  html("a", { href: receiverHash(receiver) }, isolated(receiver.id));

/** The unit that suits the run's length, and the frames in one. */
function timeUnit() {
  const seconds = run.frames / FRAMES_PER_SECOND;
  if (seconds > 3 * 3600) return { name: "h", frames: 3600 * FRAMES_PER_SECOND };
  if (seconds > 600) return { name: "min", frames: 60 * FRAMES_PER_SECOND };
  return { name: "s", frames: FRAMES_PER_SECOND };
}

const rejectedCount = sum(run.rejected, ({ count }) => count);

function header() {
  const unit = timeUnit();
  const cells = run.transmitters.filter(isCell).length;
  const facts = [
    ["Air interface", run.air_interface],
    ["Carrier", `${run.carrier_mhz} MHz`],
    [
      "Length",
      `${Number((run.frames / unit.frames).toFixed(2))} ${unit.name}, ${counted(run.frames, "frame")}`,
    ],
    ["Cells", whole(cells)],
    ["Terminals", whole(run.transmitters.filter(isTerminal).length)],
    ["Receivers", whole(run.receivers.length)],
    ...(run.blocked.length > 0
      ? [["Blocked users", flagged(whole(run.blocked.length), true)]]
      : []),
    ["Input blocks", run.blocks?.accepted === 0 ? "none; only fill" : whole(run.blocks?.accepted)],
    ["Rejected", flagged(whole(rejectedCount), rejectedCount > 0)],
    ["Seed", run.seed],
  ];
  const tables = run.stand_in_tables;
  return heading(
    "run",
    run.run_id,
    facts,
    !run.finished &&
      notice(
        "Cut short.",
        "The recording stopped before the run's end. This page shows what it holds.",
      ),
    run.lacking_files.map((cause) =>
      notice(
        "A file is not at hand.",
        isolated(cause),
        ". This page and the truth lack its links or events, and any live changes.",
      ),
    ),
    tables.length > 0 &&
      notice(
        `Stand-in tables: ${tables.join(", ")}.`,
        "These codes are Chipstream's own, not the standard's, so real equipment will not recognise them. ",
        "The scenario's code_tables replaces them.",
      ),
  );
}

/** Channels differ in block size and coding, so a rate over several would describe none of them. */
function worstChannel(receiver) {
  const rate = ({ block_errors, sent }) => block_errors / sent;
  const rows = errorRows(receiver).filter(({ sent }) => sent > 0);
  if (rows.length === 0) return [NONE, NONE];
  const { name, block_errors, sent } = rows.reduce((a, b) => (rate(b) > rate(a) ? b : a));
  return [
    flagged(ratio(block_errors, sent), block_errors > 0),
    block_errors === 0 && rows.length > 1 ? `all ${whole(rows.length)}` : isolated(name),
  ];
}

function receiverRow(receiver) {
  const { search, links } = receiver;
  const strongest = search?.windows_with_cells
    ? flagged(
        `${whole(search.strongest_found)} of ${whole(search.windows_with_cells)}`,
        search.strongest_found < search.windows_with_cells,
      )
    : NONE;
  return [
    receiverLink(receiver),
    links.length > 0 ? isolated(links[0].from) : NONE,
    fixed(links[0]?.gain_db),
    fixed(receiver.noise_dbm),
    search ? `${whole(search.cells_found)} of ${whole(search.cells_present)}` : NONE,
    strongest,
    search?.knows_every_cell ? flagged(whole(search.false_cells), hasFalseCells(search)) : NONE,
    ...worstChannel(receiver),
  ];
}

function receiverBar() {
  const menu = html(
    "select",
    { "aria-label": "Receiver" },
    run.receivers.map(({ id }) => html("option", {}, id)),
  );
  const go = (index) =>
    (location.hash = receiverHash(run.receivers.at(index % run.receivers.length)));
  menu.addEventListener("change", () => go(menu.selectedIndex));
  const buttons = [
    ["‹", "Previous", -1],
    ["›", "Next", 1],
  ].map(([symbol, name, step]) => {
    const button = html("button", { "aria-label": `${name} receiver` }, symbol);
    button.addEventListener("click", () => go(menu.selectedIndex + step));
    return button;
  });
  const facts = html("span", { class: "note" });
  return {
    menu,
    facts,
    node: html("div", { class: "bar" }, html("h2", {}, "Receiver"), menu, buttons, facts),
  };
}

function receiverFacts(receiver) {
  const { samples_per_chip, clipped_samples } = receiver;
  return html(
    "span",
    {},
    `${counted(samples_per_chip, "sample")} a chip, ${(run.chip_rate_hz * samples_per_chip) / 1e6} MS/s`,
    receiver.samples && `, ${receiver.format}`,
    receiver.elements > 1 && `; ${receiver.elements} elements, with the levels of the first`,
    `; ${counted(receiver.link_count, "link")}`,
    receiver.listens_to && `, those from ${receiver.listens_to} ranked first`,
    clipped_samples > 0 && ["; ", flagged(`${counted(clipped_samples, "sample")} clipped`, true)],
  );
}

/** Returns the two sections about receivers, which follow the choice in the page's address. */
function receiverSections() {
  if (run.receivers.length === 0) {
    return { nodes: html("section", {}, note("The scenario has no receiver.")), show() {} };
  }
  const list = table(
    [
      "<Receiver",
      "<Strongest link",
      "Its gain (dB)",
      "Noise (dBm)",
      "Cells ever found",
      "Windows with the strongest cell found",
      "False cells",
      "Worst BLER",
      "<Its channel",
    ],
    run.receivers.map(receiverRow),
  );
  const [network, figures, bar] = [html("div"), html("div"), receiverBar()];
  const show = () => {
    const index = Math.max(
      0,
      run.receivers.findIndex((r) => receiverHash(r) === location.hash),
    );
    const chosen = run.receivers[index];
    const row = list.querySelector("tbody").rows[index];
    list.querySelector(".chosen")?.classList.remove("chosen");
    row.classList.add("chosen");
    if (
      row.offsetTop < list.scrollTop + 60 ||
      row.offsetTop > list.scrollTop + list.clientHeight - 30
    ) {
      list.scrollTop = row.offsetTop - list.clientHeight / 2;
    }
    bar.menu.selectedIndex = index;
    bar.facts.replaceChildren(receiverFacts(chosen));
    network.replaceChildren(networkFigure(chosen));
    figures.replaceChildren(
      html(
        "div",
        {},
        signalFigures(chosen),
        profileFigures(chosen),
        searchFigures(chosen),
        channelFigures(chosen),
      ),
    );
    paintCharts();
  };
  const nodes = [
    html("section", { id: "network", class: "pair" }, network, figure("Receivers", list)),
    html("section", { id: "receiver" }, bar.node, figures),
  ];
  return { nodes, show };
}

function blocksSection() {
  const most = Math.max(...run.rejected.map(({ count }) => count));
  const example = ({ place, message, original }) =>
    html(
      "p",
      {},
      `${place}: `,
      isolated(message),
      html("br"),
      html("code", { class: "note" }, isolated(original)),
    );
  const rows = run.rejected.map(({ reason, count, examples }) => [
    reason,
    whole(count),
    html(
      "div",
      { style: "width:120px" },
      html("span", { class: "share", style: `width:${(100 * count) / most}%` }),
    ),
    html("div", { class: "wrap" }, examples.map(example)),
  ]);
  const blocks = run.blocks;
  return html(
    "section",
    { id: "rejected" },
    html("h2", {}, "Rejected blocks"),
    rows.length > 0
      ? fill(
          table(["<Reason", "Blocks", "<", "<The first of them"], rows),
          { style: "max-height:none" },
          [],
        )
      : note("None."),
    blocks?.repeated + blocks?.after_end > 0 &&
      note(
        `Only counted: ${counted(blocks.repeated, "exact repeat")}, and ${counted(blocks.after_end, "block")} for frames after the end.`,
      ),
  );
}

const receivers = receiverSections();
fill(document.body, {}, [
  header(),
  carriersSection(),
  receivers.nodes,
  beamsSection(),
  usersSection(),
  errorsSection(),
  eventsSection(),
  blocksSection(),
  html(
    "section",
    {},
    html("details", {}, html("summary", {}, "Scenario"), html("pre", {}, run.scenario)),
  ),
]);
receivers.show();
addEventListener("hashchange", receivers.show);
addEventListener("resize", paintCharts);
