@import dev.islet.portal.SubmittedForm
@param SubmittedForm form
<div class="pairs">
  @for(var option : SubmittedForm.MAIN_OPTIONS)
    @template.part.option(option = option, value = form.get(option.key()))
  @endfor
</div>
<details open="${form.hasAny(SubmittedForm.MORE_OPTIONS)}">
  <summary>More options</summary>
  <div class="pairs">
    @for(var option : SubmittedForm.MORE_OPTIONS)
      @template.part.option(option = option, value = form.get(option.key()))
    @endfor
  </div>
</details>
