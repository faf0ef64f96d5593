import app from '@adonisjs/core/services/app';
import router from '@adonisjs/core/services/router';
import { tide } from '@tide/words';

router.get('/', () => tide('Dover'));
router.get('/buoy.txt', ({ response }) => response.download(app.publicPath('buoy.txt')));
