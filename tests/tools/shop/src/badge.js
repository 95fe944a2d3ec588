import classNames from 'classnames/bind';
import styles from './badge.module.less';

const cx = classNames.bind(styles);

export const badge = (isOn) => `<b class="${cx('badge', 'clearfix', { 'badge-on': isOn, newItem: !isOn })}"></b>`;
