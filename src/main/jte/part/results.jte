@param dev.islet.portal.SearchPage<?> slice
@param String nothing
@param gg.jte.Content head
@param gg.jte.Content rows
<div id="results" data-summary="${slice.range()}">
  @if(slice.rows().isEmpty())
    <p class="card empty muted">${nothing}</p>
  @else
    <div class="card flush">
      <table>
        <thead><tr>${head}</tr></thead>
        <tbody>${rows}</tbody>
      </table>
    </div>
    <nav class="row pager" aria-label="Pages">
      <span class="muted">${slice.range()}</span>
      <span class="actions">
        @if(slice.previous() != null)<a class="button" rel="prev" href="${slice.previous()}">Previous</a>@endif
        @if(slice.next() != null)<a class="button" rel="next" href="${slice.next()}">Next</a>@endif
      </span>
    </nav>
  @endif
</div>
