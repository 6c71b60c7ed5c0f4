% The nearest-bin method on the files that split.awk lists.
list = fopen([argv(){1} '/list']);
entries = textscan(list, '%s %f');
for k = 1:numel(entries{1})
  rows = load(entries{1}{k});
  bins = fft(rows(:, 2:4));
  at = round(entries{2}(k) * size(rows, 1) * 0.002) + 1;
  response = bins(at, 1:2) / bins(at, 3) * 2 * pi / 1560;
  printf('%g %g %g %g %g\n', entries{2}(k), [abs(response); -angle(response) * 180 / pi]);
end
