@param java.util.List<dev.islet.portal.ApiReference.Row> rows
<dl class="members">
  @for(var row : rows)
    <div>
      <dt><code class="name">${row.name()}</code> <span class="small muted">${row.note()}</span></dt>
      <dd>
        @if(row.schema().isEmpty())<code class="muted">${row.type()}</code>@else<a href="#schema-${row.schema()}"><code>${row.type()}</code></a>@endif
        ${row.description()}
      </dd>
    </div>
  @endfor
</dl>
