'use strict';

// Charts: each canvas carries its data (Web/Views/Chart.cs). Series differ in shape as well as in colour.
const marks = {
  line: { color: '#1f5fa8', borderWidth: 2, pointRadius: 0 },
  dashed: { color: '#b35900', borderWidth: 1.5, pointRadius: 0, borderDash: [6, 4] },
  points: { color: '#1b2430', showLine: false, pointRadius: 4 },
  crosses: { color: '#b3261e', showLine: false, pointRadius: 6, pointStyle: 'crossRot', borderWidth: 2 },
  bars: { color: '#1f5fa8', type: 'bar', maxBarThickness: 40 },
  steps: { type: 'bar', maxBarThickness: 60, minBarLength: 2, backgroundColor: ({ raw }) => stepColor(raw) },
};
const stepColor = step => step?.from === undefined ? '#1f5fa8' : step.y[1] < step.from ? '#b3261e' : '#2e7d45';
const stepSize = ({ raw }) => Math.round(raw.y[1] - raw.y[0]).toLocaleString('en-US');
const dayLength = 86400000;
const isoDate = day => new Date(day * dayLength).toISOString().slice(0, 10);

function evenDays(axis) {
  const gaps = axis.chart.width < 420 ? 2 : 4;
  const days = Array.from({ length: gaps + 1 }, (_, i) => Math.round(axis.min + (axis.max - axis.min) * i / gaps));
  axis.ticks = [...new Set(days)].map(value => ({ value }));
}

function draw(canvas) {
  const chart = JSON.parse(canvas.dataset.chart);
  const hasBars = chart.series.some(series => marks[series.mark].type === 'bar');
  const hasSteps = chart.series.some(series => series.mark === 'steps');
  const datasets = chart.series.map(({ name, mark, points }) => ({
    label: name,
    data: points.map(({ x, y, from }) => ({ x: chart.hasDates ? Date.parse(x) / dayLength : x, y: hasSteps ? [from ?? 0, y] : y, from })),
    borderColor: marks[mark].color,
    backgroundColor: marks[mark].color,
    pointStyle: marks[mark].pointRadius === 0 ? 'line' : 'circle',
    ...marks[mark],
    // A point between two gaps has no line to show it.
    ...(mark === 'line' && chart.hasDates ? { pointStyle: 'circle', pointRadius: ({ dataIndex: i }) => (points[i - 1]?.y ?? points[i + 1]?.y ?? null) === null ? 3 : 0 } : {}),
  }));
  const dates = { bounds: 'data', afterBuildTicks: evenDays, ticks: { callback: isoDate, maxRotation: 0 } };
  new Chart(canvas, {
    type: hasBars ? 'bar' : 'line',
    data: { datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: 'en-US',
      interaction: { mode: 'nearest', intersect: false },
      plugins: {
        legend: { display: datasets.length > 1, labels: { usePointStyle: true, boxHeight: 7 } },
        tooltip: chart.hasDates ? { callbacks: { title: ([item]) => isoDate(item.parsed.x) } } : hasSteps ? { callbacks: { label: stepSize } } : {},
      },
      scales: {
        x: { type: hasBars ? 'category' : 'linear', title: { display: true, text: chart.x }, ...(chart.hasDates ? dates : {}), ...(hasSteps ? { ticks: { autoSkip: false } } : {}) },
        y: { title: { display: true, text: chart.y } },
      },
    },
  });
}

// Progress: while the server marks a part as live, fetch the page again and swap that part, unless the keyboard is in it.
async function refresh() {
  const live = document.querySelector('[data-live="on"]');
  if (!live) return;
  const response = await fetch(location.href, { headers: { Accept: 'text/html' }, redirect: 'manual' }).catch(() => null);
  if (response?.ok) {
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('[data-live]');
    const isInUse = live.contains(document.activeElement);
    if (fresh && (fresh.dataset.live === 'off' || !isInUse)) {
      live.querySelectorAll('canvas').forEach(canvas => Chart.getChart(canvas)?.destroy());
      live.replaceWith(fresh);
      fresh.querySelectorAll('canvas[data-chart]').forEach(draw);
    }
  }
  setTimeout(refresh, 1500);
}

Chart.defaults.color = '#3d4754';
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
document.querySelectorAll('canvas[data-chart]').forEach(draw);
setTimeout(refresh, 700);
