import { bootstrapApplication } from '@angular/platform-browser';
import { Harbour } from './harbour';

void bootstrapApplication(Harbour);
