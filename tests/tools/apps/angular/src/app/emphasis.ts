import { Directive } from '@angular/core';

@Directive({ selector: '[appEmphasis]', host: { class: 'emphasized' } })
export class Emphasis {}
