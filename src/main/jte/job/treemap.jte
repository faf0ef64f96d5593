@import dev.islet.portal.drawing.*
@import dev.islet.portal.*
@param dev.islet.job.Job job
@param java.util.List<Treemap.Tile> tiles
<section class="card stack">
  <h2>Where the bytes go</h2>
  <div class="bytes">
    <svg class="treemap" aria-hidden="true">
      @for(int i = 0; i < tiles.size(); i++)
        !{Treemap.Tile tile = tiles.get(i);}
        <foreignObject x="${Treemap.percent(tile.x())}" y="${Treemap.percent(tile.y())}" width="${Treemap.percent(tile.width())}" height="${Treemap.percent(tile.height())}">
          <a class="tile ${tile.part().isEmpty() ? "others" : "hue" + i % 11}" tabindex="-1" title="${tile.label()}: ${ReadableText.bytes(tile.size())}" href="${PortalLinks.of(PortalLinks.job(job) + "/files", "part", tile.part(), "sort", "size")}">
            @if(tile.height() > 15 && tile.width() > 8)<span class="${tile.width() > 18 ? null : "wide"}"><b>${tile.label().replaceFirst("^(node_modules/)?(@[^/]+/)?(?=.)", "")}</b>${ReadableText.bytes(tile.size())}</span>@endif
          </a>
        </foreignObject>
      @endfor
    </svg>
    <ol class="legend" aria-label="Sizes">
      @for(int i = 0; i < tiles.size(); i++)
        !{Treemap.Tile tile = tiles.get(i);}
        <li>
          <a href="${PortalLinks.of(PortalLinks.job(job) + "/files", "part", tile.part(), "sort", "size")}">
            <i class="${tile.part().isEmpty() ? "others" : "hue" + i % 11}"></i><span>${tile.label()}</span> <span class="muted figure">${ReadableText.bytes(tile.size())}</span>
          </a>
        </li>
      @endfor
    </ol>
  </div>
</section>
