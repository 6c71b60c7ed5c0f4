import { scriptName } from '../common/names';
import { type Run, sinusoidTrials } from '../common/run';
import { printable } from '../common/text';
import type { Layout } from '../reading/columns/layout';

/** Text as a MATLAB literal. Single quotes have no escapes but their own doubling. */
function quoted(text: string): string {
  return `'${printable(text, 255).replaceAll("'", "''")}'`;
}

const TRIAL_RESPONSE = `function [ratio, lag_deg] = trial_response(file, frequency_hz, layout)
% The ratio and lag of each output in one trial file, from the FFT bin nearest the drive frequency.
% Written by bodeterm.
  rows = load('-ascii', file);
  count = size(rows, 1);

  ticks = ones(count - 1, 1);
  if layout.time > 0
    ticks = diff(rows(:, layout.time));
  end
  duration_s = sum(unwrapped(ticks)) * layout.seconds_per_tick;
  bin = max(1, round(frequency_hz * count * duration_s / (count - 1) + 1e-6));

  outputs = rows(:, layout.outputs);
  steps = diff(outputs);
  wrapped = abs(steps) > 0.97 * 2^16 & abs(steps) < 2^16 & steps == round(steps);
  turns = 2^16 * sign(steps) .* wrapped;
  if isfield(layout, 'wraps')
    for k = find(layout.wraps)
      turns(:, k) = layout.wraps(k) * round(steps(:, k) / layout.wraps(k));
    end
  end
  outputs(2:end, :) = outputs(2:end, :) - cumsum(turns);

  input_bins = fft(rows(:, layout.input));
  output_bins = fft(outputs * layout.scale);
  at = mod(bin, count) + 1;
  response = output_bins(at, :) / input_bins(at);
  ratio = abs(response);
  lag_deg = -angle(response) * 180 / pi;
end

function ticks = unwrapped(ticks)
% A clock that steps backwards has wrapped, at 2^16 or at 2^32.
  ticks(ticks < -2^16) = ticks(ticks < -2^16) + 2^32;
  ticks(ticks < 0) = ticks(ticks < 0) + 2^16;
end
`;

const UNWRAP_LAGS = `function lag_deg = unwrap_lags(frequency_hz, lag_deg)
% Unwraps each column along frequency, with the lowest frequency's lag in [-90, 270).
% Written by bodeterm.
  [~, order] = sort(frequency_hz);
  previous = 90 * ones(1, size(lag_deg, 2));
  for row = order(:)'
    lag_deg(row, :) = lag_deg(row, :) - 360 * floor((lag_deg(row, :) - previous + 180) / 360);
    previous = lag_deg(row, :);
  end
end
`;

const PLOT_BODE = `function plot_bode(fff, names)
% plot_bode(fff) draws an fff table whose lags are in degrees. plot_bode(fff, names) names its outputs.
% Written by bodeterm.
  if nargin < 1
    fff = evalin('base', 'fff');
  end
  count = (size(fff, 2) - 2) / 2;
  if nargin < 2 && count == 2
    names = {'left', 'right'};
  elseif nargin < 2
    names = arrayfun(@(k) sprintf('output %d', k), 1:count, 'UniformOutput', false);
  end

  subplot(2, 1, 1);
  loglog(fff(:, 1), fff(:, 2:2:end - 1), '.', 'MarkerSize', 12);
  grid on;
  ylabel('Magnitude ratio');
  set(legend(names), 'Interpreter', 'none');

  subplot(2, 1, 2);
  semilogx(fff(:, 1), -fff(:, 3:2:end - 1), '.', 'MarkerSize', 12);
  grid on;
  xlabel('Frequency (Hz)');
  ylabel('Phase (degrees)');
end
`;

/** Where lags leap further than `unwrap_lags` can follow, the script is told which turn each is in. */
function turnsScript(run: Run): string {
  const trials = sinusoidTrials(run);
  const ordered = [...trials].sort((a, b) => a.frequencyHz - b.frequencyHz);
  const leaps = ordered.some(({ outputs }, row) =>
    outputs.some(
      ({ phaseLagDeg }, k) => Math.abs(phaseLagDeg - (ordered[row - 1]?.outputs[k].phaseLagDeg ?? 90)) > 135,
    ),
  );
  if (!leaps) return '';
  const rows = trials.map(({ outputs }) =>
    outputs.map((own) => 90 * Math.round(own.phaseLagDeg / 90)).join(' '),
  );
  return `
% These lags leap too far to be unwrapped from their neighbours, so each is put in the turn that bodeterm found.
near_deg = [${rows.join('; ')}];
fff(:, 3:2:end - 1) = fff(:, 3:2:end - 1) + 360 * round((near_deg - fff(:, 3:2:end - 1)) / 360);
`;
}

function mainScript(run: Run, layout: Layout, folder: string, fileOf: (trialName: string) => string): string {
  const trials = sinusoidTrials(run).map(
    (trial) => `  ${quoted(fileOf(trial.name))}, ${trial.frequencyHz}, ${trial.voltage ?? 'NaN'}\n`,
  );
  const signs = layout.outputs.some(({ factor }) => factor !== 1)
    ? ` * diag([${layout.outputs.map(({ factor }) => factor).join(' ')}]); % -1 turns an output round`
    : ';';
  const wraps = layout.outputs.some(({ wrap }) => wrap)
    ? `layout.wraps = [${layout.outputs.map(({ wrap }) => wrap ?? 0).join(' ')}];\n`
    : '';
  return `% Computes the table fff from this run's trial files, by the FFT method. Written by bodeterm.
% Columns: frequency in Hz; each output's ratio and lag in degrees; volts. Draw it with plot_bode(fff).
% Ratios are in ${run.magnitudeUnit}.
${run.simulated ? '% These are simulated data.\n' : ''}
here = fileparts(mfilename('fullpath'));
addpath(here);
folder = [here filesep ${quoted(folder)}];

layout = struct();
layout.time = ${layout.time === null ? '0; % No time column: each row is a tick' : `${layout.time + 1};`}
layout.input = ${(layout.input ?? 0) + 1};
layout.outputs = [${layout.outputs.map((output) => output.column + 1).join(' ')}];
layout.seconds_per_tick = ${layout.secondsPerTick};
layout.scale = ${layout.scale}${signs}
${wraps}
% File, frequency in Hz, volts.
trials = {
${trials.join('')}};

fff = zeros(size(trials, 1), 2 + 2 * numel(layout.outputs));
for k = 1:size(trials, 1)
  [ratio, lag_deg] = trial_response([folder filesep trials{k, 1}], trials{k, 2}, layout);
  fff(k, :) = [trials{k, 2}, reshape([ratio; lag_deg], 1, []), trials{k, 3}];
end
fff(:, 3:2:end - 1) = unwrap_lags(fff(:, 1), fff(:, 3:2:end - 1));
${turnsScript(run)}`;
}

/** The script for a run whose trial files are in `folder` beside it, and its helpers, by file name. */
export function matlabScripts(
  run: Run,
  layout: Layout,
  folder: string,
  fileOf: (trialName: string) => string,
): Record<string, string> {
  return {
    [`${scriptName(run.name)}.m`]: mainScript(run, layout, folder, fileOf),
    'trial_response.m': TRIAL_RESPONSE,
    'unwrap_lags.m': UNWRAP_LAGS,
    'plot_bode.m': PLOT_BODE,
  };
}
