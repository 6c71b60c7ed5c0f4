/** The page is as wide as the printable part of A4, so that it prints as it looks. */
export const WIDTH_PX = 670;

export const STYLE = `
body { width: ${WIDTH_PX}px; margin: 40px auto; color: #1b2330; background: #fff; font: 12px/1.45 Arial, Helvetica, "Liberation Sans", sans-serif; overflow-wrap: break-word; }
h1 { margin: 0 0 12px; font-size: 22px; line-height: 1.2; }
h2 { margin: 18px 0 6px; font-size: 16px; counter-increment: section; }
h2::before { content: counter(section); margin-right: 10px; color: #0b66ad; }
h3 { margin: 16px 0 4px; font-size: 13px; }
h2, h3, caption, thead { break-after: avoid; }
main { counter-reset: section; }
p, ul { margin: 6px 0; }
ul { padding-left: 18px; }
dl, dd { margin: 0; }
dt, small, .muted { color: #576170; }
dt, small { font-size: 10px; }
header dl { display: flex; flex-wrap: wrap; gap: 4px 32px; padding: 8px 0; border-top: 2px solid #1b2330; border-bottom: 1px solid #c3cad4; }
header dl div { max-width: 100%; }
.notes { white-space: pre-wrap; }
.alert { margin: 10px 0; padding: 5px 10px; border-left: 3px solid #8a5700; background: #fdf3dc; font-weight: 600; }
.finding { display: grid; grid-template-columns: 150px minmax(0, 1fr); gap: 12px; padding: 5px 0; border-top: 1px solid #dde2e8; }
.finding p { margin: 0; }
.finding dl { display: flex; flex-wrap: wrap; gap: 2px 20px; margin-top: 3px; }
.finding dd b { font-size: 13px; }
.good { color: #0b7450; } .doubt { color: #8a5700; } .bad { color: #b8241b; }
table { width: 100%; margin: 12px 0; border-collapse: collapse; font-size: 11px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 6px; border-bottom: 1px solid #dde2e8; text-align: left; vertical-align: top; }
th { border-bottom-color: #1b2330; vertical-align: bottom; }
/* A long name breaks, or the table would be wider than the page. */
th, .causes td, .words td, .finding > b { overflow-wrap: anywhere; }
.words th { overflow-wrap: normal; }
.numbers th:first-child { white-space: nowrap; }
table.numbers { font-size: 10.5px; }
.numbers :is(th, td) { padding: 2px 4px; }
.causes td:first-child { width: 20%; }
.causes td:last-child { width: 32%; }
.numbers :is(th, td):not(:first-child) { text-align: right; }
.numbers td:not(:first-child, :last-child) { white-space: nowrap; }
td code { font-size: 9px; }
tbody tr:nth-child(-n + 3) { break-after: avoid; }
tbody tr:nth-last-child(-n + 3) { break-before: avoid; }
caption, figcaption { padding: 4px 0; font-size: 11px; text-align: left; }
code, pre { font: 10.5px/1.4 Consolas, Menlo, "DejaVu Sans Mono", monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
pre { margin: 8px 0; padding: 6px 10px; background: #f5f7f9; }
math { margin: 10px 0; font: 15px "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math; }
tr, li, figure, pre, .finding, .together, table.short { break-inside: avoid; }
figure { margin: 12px 0; }
@page { margin: 16mm 16mm 18mm; }
@media print { body { margin: 0 auto; print-color-adjust: exact; -webkit-print-color-adjust: exact; } }`;
