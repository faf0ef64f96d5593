@import dev.islet.portal.ReadableText
@param dev.islet.job.Job job
<div id="progress" class="progress" data-summary="${job.status().id()}: ${job.phase()}">
  @template.part.badge(word = job.status().id())
  @if(job.superseded())<span class="badge warned" title="A newer commit has taken this one's place">superseded</span>@endif
  @if(job.unchanged())<span class="badge" title="The digest is the same as before, so a deploy can be skipped">unchanged</span>@endif
  <ol class="phases" aria-label="Phases">
    @for(var phase : job.timings().entrySet())
      @if(job.status().isFinal() || !phase.getKey().equals(job.phase()))
        <li>${phase.getKey()} <span class="muted">${ReadableText.millis(phase.getValue())}</span></li>
      @endif
    @endfor
    @if(!job.status().isFinal())<li class="name" aria-current="step">${job.phase()}…</li>@endif
  </ol>
</div>
