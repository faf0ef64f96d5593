@param dev.islet.portal.PageFrame frame
@param dev.islet.portal.ApiReference reference
@param String service
!{var sections = reference.sections();}
@template.layout(frame = frame, title = "API", section = "API", content = @`
  <div class="row"><h1>API</h1><a class="button" href="/openapi.yaml">openapi.yaml</a></div>
  <p class="muted prose">${reference.description()}</p>
  <section class="card stack">
    @template.part.copy(id = "example", label = "Submit a job", text = sections.get("Jobs").get(0).curl(service, frame.shared()).orElseThrow())
    <p class="help">${frame.shared() ? "Set ISLET_TOKEN to a token from this service's operator, who makes one with \"islet token\"." : "This service is in local mode, and needs no token. A shared one needs the header \"Authorization: Bearer TOKEN\"."}</p>
  </section>
  <div class="reference">
    <nav class="sticky" aria-label="Sections">
      @for(String tag : sections.keySet())<a href="#section-${tag}">${tag}</a>@endfor
      <a href="#schemas">Schemas</a>
    </nav>
    <div class="stack">
      @for(var section : sections.entrySet())
        <h2 id="section-${section.getKey()}">${section.getKey()}</h2>
        <div class="card flush">
          @for(var operation : section.getValue())
            <details id="${operation.id()}" class="operation">
              <summary><span class="badge">${operation.method()}</span> <code class="name">${operation.path()}</code> <span class="muted">${operation.summary()}</span></summary>
              <div class="stack">
                @if(!operation.description().isEmpty())<p>${operation.description()}</p>@endif
                @if(operation.curl(service, frame.shared()).isPresent())
                  @template.part.copy(id = "curl-" + operation.id(), label = "Example of " + operation.id(), text = operation.curl(service, frame.shared()).get())
                @endif
                @if(!operation.request().isEmpty())
                  <h3>Request</h3>
                  @template.part.members(rows = operation.request())
                @endif
                <h3>Responses</h3>
                @template.part.members(rows = operation.responses())
              </div>
            </details>
          @endfor
        </div>
      @endfor
      <h2 id="schemas">Schemas</h2>
      @for(var schema : reference.schemas())
        <section id="schema-${schema.name()}" class="card stack">
          <h3>${schema.name()} <code class="muted">${schema.type()}</code></h3>
          @if(!schema.description().isEmpty())<p>${schema.description()}</p>@endif
          @if(!schema.members().isEmpty())@template.part.members(rows = schema.members())@endif
        </section>
      @endfor
    </div>
  </div>
`)
