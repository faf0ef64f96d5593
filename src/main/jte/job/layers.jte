@import dev.islet.portal.ReadableText
@param java.util.List<dev.islet.archive.oci.ImageFacts.Layer> layers
<section id="layers" class="card stack">
  <h2>Layers of the image</h2>
  <table>
    <thead><tr><th>Holds</th><th>Digest</th><th class="figure">Compressed</th></tr></thead>
    <tbody>
      @for(var layer : layers)
        <tr>
          <td class="grow">${layer.holds().id()}</td>
          <td><code title="${layer.digest()}">${ReadableText.shortId(dev.islet.archive.oci.ImageBlob.hashOf(layer.digest()))}</code></td>
          <td class="figure muted">${ReadableText.bytes(layer.size())}</td>
        </tr>
      @endfor
    </tbody>
  </table>
</section>
