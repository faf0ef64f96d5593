import { Component } from '@angular/core';
import { tide } from '@tide/words';

@Component({ selector: 'app-harbour', template: '<h1>{{ today }}</h1>' })
export class Harbour {
  today = tide('Dover');
}
