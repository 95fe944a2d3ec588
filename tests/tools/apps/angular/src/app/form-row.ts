import { Component, input, ViewEncapsulation } from '@angular/core';

@Component({
  selector: 'form-row',
  host: { class: 'form-row', '[class.required]': 'required()' },
  template: '<ng-content />',
  styles: `
    .form-row {
      display: flex;
    }
  `,
  encapsulation: ViewEncapsulation.None,
})
export class FormRow {
  readonly required = input(false);
}
