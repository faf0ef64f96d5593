@import java.util.function.LongFunction
@param String label
@param long part
@param Number whole
@param LongFunction<String> words
<div class="card">
  <dt class="muted">${label}</dt>
  <dd>
    <strong>${words.apply(part)}</strong>
    @if(whole != null)
      <span class="muted">of ${words.apply(whole.longValue())}</span>
      <svg class="share" aria-hidden="true"><rect width="${dev.islet.portal.drawing.Treemap.percent(Math.min(100, 100.0 * part / Math.max(1, whole.longValue())))}" height="100%"/></svg>
    @endif
  </dd>
</div>
